import { redact } from "../input/redact.ts";
import type { ChatRequest } from "../providers/types.ts";
import type { JsonRecord } from "../system/json.ts";
import { groundingFor } from "./grounding.ts";
import type { AskOptions } from "./options.ts";
import type { Prompt } from "./prompt.ts";
import type { Session } from "./session.ts";

export interface Draft {
  model: string;
  /** The system prompt, before the user's `instructions` and the manuals are added. */
  system: string;
  prompt: Prompt;
  schema?: JsonRecord;
}

const paragraphs = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join("\n\n");

/** The request for one turn, with its secrets masked. All that leaves the machine passes through here. */
export async function buildRequest(draft: Draft, options: AskOptions, session: Session): Promise<ChatRequest> {
  let masked = 0;
  const mask = (text: string): string => {
    if (options["no-redact"]) return text;
    const result = redact(text);
    masked += result.count;
    return result.text;
  };
  const { message, searched } = draft.prompt;
  const text = mask(message.text);
  const system = mask(paragraphs(draft.system, session.config.instructions));
  if (masked > 0) {
    session.reporter.notice(`Masked ${masked} secret${masked === 1 ? "" : "s"}. --no-redact turns this off.`);
  }
  // An excerpt quotes the options as typed, so it too must come from the masked words.
  const mentions = masked > 0 ? redact(searched).text : searched;
  return {
    model: draft.model,
    system: paragraphs(system, options["no-manuals"] ? "" : await groundingFor(mentions, session)) || undefined,
    messages: [{ ...message, text }],
    maxTokens: options["max-tokens"],
    temperature: options.temperature,
    effort: options.effort,
    wantsReasoning: options.reasoning,
    schema: draft.schema,
  };
}
