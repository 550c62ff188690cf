import { EFFORTS } from "../../config/types.ts";
import type { ChatRequest, EffortTable, Quirks } from "../types.ts";

/** Source: @ai-sdk/openai, src/openai-language-model-capabilities.ts, for GPT-6 and later. */
const NEW_MODEL = ["low", "medium", "high", "xhigh", "max"];

/** Source: openai/openai-node 6.16.0, `ReasoningEffort` in src/resources/shared.ts, unless another is given. */
const OPENAI: EffortTable = [
  // Source: groq/groq-typescript, src/resources/chat/completions.ts.
  [/gpt-oss/, ["low", "medium", "high"]],
  [/^(?:chat)?gpt-[34]/, []],
  [/^o[134]\b/, ["low", "medium", "high"]],
  [/^gpt-5-pro/, ["high"]],
  [/^gpt-5(?:-|$)/, ["minimal", "low", "medium", "high"]],
  [/^gpt-5\.1(?!\d|-codex-max)/, ["none", "low", "medium", "high"]],
  // `max` came with GPT-5.6. Source: @ai-sdk/openai, docs/03-openai.mdx, and the file above for GPT-6.
  [/^gpt-5\.[1-5]\b/, ["none", "low", "medium", "high", "xhigh"]],
  [/^gpt-(?:5\.6|6-sol|6-luna|6\.1-terra)\b/, ["none", ...NEW_MODEL]],
  [/^(?:gpt-|o\d)/, NEW_MODEL],
];

const rank = (effort: string): number => (EFFORTS as readonly string[]).indexOf(effort);

/** The effort that was asked for, or the next above it that the model has, or else its highest. */
export function effortLevel({ model, effort }: ChatRequest, quirks: Quirks): string | undefined {
  if (!effort) return undefined;
  // Bedrock's names and fine-tuned models have a prefix.
  const name = model.replace(/^(?:openai\.|ft:)/, "");
  const known = (quirks.efforts ?? OPENAI).find(([models]) => models.test(name))?.[1];
  const levels = known ?? (quirks.prefersResponses ? NEW_MODEL : undefined);
  if (!levels) return effort;
  // A model that never reasons refuses the field. `none` needs no field, and any other effort should fail aloud.
  if (levels.length === 0) return effort === "none" ? undefined : effort;
  return levels.find((level) => rank(level) >= rank(effort)) ?? levels.at(-1);
}
