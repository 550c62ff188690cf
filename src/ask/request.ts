// Makes a request from a prompt and its conversation. Nothing here changes either of them.
import type { Config } from "../config/types.ts";
import type { Context } from "../context.ts";
import { redact } from "../input/masking/redact.ts";
import { type Exchange, type Message, type Part, withoutImages } from "../message.ts";
import type { Selection } from "../providers/select.ts";
import type { ChatRequest } from "../providers/types.ts";
import { counted } from "../terminal/counted.ts";
import type { Conversation } from "./conversation.ts";
import { sendable } from "./earlier.ts";
import type { Host } from "../system/host.ts";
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
  const maskPart = (part: Part): Part => (part.type === "text" || part.type === "tool_result" ? { ...part, text: mask(part.text) } : part);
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
export function systemPrompt(prompt: MaskedPrompt, excerpts: string | undefined, hasTools: boolean, host: Host): string {
  const { rules, system, instructions } = prompt;
  // A command's rules come after the facts, because a small model follows best what it read last.
  const base =
    rules === undefined
      ? (system ?? defaultPrompt(host, hasTools))
      : paragraphs(describeSituation(host, hasTools), rules, system);
  return paragraphs(base, instructions, excerpts);
}

/** `steps` are the tool calls and results that have followed the message so far. They go exactly as they are. */
export function buildRequest(
  { earlier, message, steps, ...fixed }: Pick<ChatRequest, "system" | "tools" | "forbidsCalls"> & {
    earlier: readonly Exchange[];
    message: Message;
    steps: readonly Message[];
  },
  { entry, model }: Selection,
  { tuning, schema, showsReasoning }: AskOptions,
  config: Config,
): ChatRequest {
  // A program cannot be sent images, but can still carry on a conversation that had one.
  const readable = entry.api === "command" ? earlier.map((exchange) => exchange.map(withoutImages)) : earlier;
  return {
    ...fixed,
    model,
    messages: [...sendable([...readable, [message]], fixed.tools !== undefined), ...steps],
    maxTokens: tuning.maxTokens,
    temperature: tuning.temperature ?? entry.settings.temperature ?? config.temperature,
    effort: tuning.effort ?? entry.settings.effort ?? config.effort,
    wantsReasoning: showsReasoning,
    schema: schema?.json,
  };
}
