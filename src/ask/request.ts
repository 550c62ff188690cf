// Makes a request from a prompt and its conversation. Nothing here changes either of them.
import type { Context } from "../context.ts";
import { redact } from "../input/masking/redact.ts";
import { type Exchange, type Message, type Part, withoutImages } from "../message.ts";
import type { Selection } from "../providers/select.ts";
import type { ChatRequest, ToolDefinition } from "../providers/types.ts";
import type { Host } from "../system/host.ts";
import { counted } from "../terminal/counted.ts";
import type { Conversation } from "./conversation.ts";
import { sendable } from "./earlier.ts";
import type { AskOptions } from "./options.ts";
import type { Prompt } from "./prompt.ts";
import { defaultPrompt, describeSituation } from "./system-prompt.ts";

/** A prompt with all that goes along with it. Only this is sent or stored, so no secret gets past the masking. */
export interface MaskedPrompt extends Prompt {
  earlier: Exchange[];
  /** The system prompt that the user chose for the conversation. */
  system?: string;
  /** The setting of that name. */
  instructions?: string;
}

const paragraphs = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join("\n\n");

/** Masks all that is about to leave the machine, and says how many secrets there were. */
export function maskSecrets(
  prompt: Prompt,
  { exchanges, system }: Conversation,
  { masksSecrets }: AskOptions,
  { config, reporter }: Context,
): MaskedPrompt {
  let count = 0;
  const mask = (text = ""): string => {
    if (!text || !masksSecrets) return text;
    const masked = redact(text);
    count += masked.count;
    return masked.text;
  };
  const maskPart = (part: Part): Part =>
    part.type === "text" || part.type === "tool_result" ? { ...part, text: mask(part.text) } : part;
  const maskMessage = (message: Message): Message => ({ ...message, parts: message.parts.map(maskPart) });
  const masked = {
    ...prompt,
    message: maskMessage(prompt.message),
    earlier: (prompt.isRetry ? exchanges.slice(0, -1) : exchanges).map((exchange) => exchange.map(maskMessage)),
    system: system && mask(system),
    instructions: mask(config.instructions),
  };
  if (count > 0) reporter.notice(`Masked ${counted(count, "secret")}. --no-redact turns this off.`);
  return {
    ...masked,
    // These repeat words of the message, so their secrets are counted already. A manual's excerpt quotes `searched`.
    searched: count > 0 ? redact(prompt.searched).text : prompt.searched,
    title: prompt.title && redact(prompt.title).text,
  };
}

/** The command's own rules or the default, then the user's own words, then the manuals' entries for the question. */
function systemPrompt(prompt: MaskedPrompt, excerpts: string | undefined, hasTools: boolean, host: Host): string {
  const { rules, system, instructions } = prompt;
  // A command's rules come after the facts, because a small model follows best what it read last.
  const base =
    rules === undefined
      ? (system ?? defaultPrompt(host, hasTools))
      : paragraphs(describeSituation(host, hasTools), rules, system);
  return paragraphs(base, instructions, excerpts);
}

/** Makes a request that leaves out the `oldest` exchanges. `steps` are the tool calls and results so far. */
type RequestMaker = (oldest: number, steps?: readonly Message[], forbidsCalls?: boolean) => ChatRequest;

/** Fixes the system prompt and the tools, because the signatures in one exchange's steps depend on both. */
export function requestMaker(
  prompt: MaskedPrompt & { excerpts?: string },
  tools: readonly ToolDefinition[] | undefined,
  { entry, model }: Selection,
  { tuning, schema, showsReasoning }: AskOptions,
  { config, host }: Context,
): RequestMaker {
  const hasTools = tools !== undefined;
  // A program cannot be sent images, but can still carry on a conversation that had one.
  const earlier = entry.api === "command" ? prompt.earlier.map((each) => each.map(withoutImages)) : prompt.earlier;
  const fixed = {
    model,
    system: systemPrompt(prompt, prompt.excerpts, hasTools, host) || undefined,
    tools: tools?.map(({ name, description, inputSchema }) => ({ name, description, inputSchema })),
    maxTokens: tuning.maxTokens,
    temperature: tuning.temperature ?? entry.settings.temperature ?? config.temperature,
    effort: tuning.effort ?? entry.settings.effort ?? config.effort,
    wantsReasoning: showsReasoning,
    schema: schema?.json,
  };
  return (oldest, steps = [], forbidsCalls = false) => {
    const messages = [...sendable([...earlier.slice(oldest), [prompt.message]], hasTools), ...steps];
    return { ...fixed, messages, forbidsCalls };
  };
}
