// Makes a request from a prompt and its conversation. Nothing here changes either of them.
import type { Config } from "../config/types.ts";
import type { Context } from "../context.ts";
import { redact } from "../input/masking/redact.ts";
import { type Exchange, type Message, type Part, partsOfType, textMessage, textOf, withoutImages } from "../message.ts";
import type { Selection } from "../providers/select.ts";
import type { ChatRequest } from "../providers/types.ts";
import { counted } from "../terminal/counted.ts";
import type { Conversation } from "./conversation.ts";
import { groundingFor } from "./grounding.ts";
import type { AskOptions } from "./options.ts";
import type { Prompt } from "./prompt.ts";
import { defaultPrompt } from "./system-prompt.ts";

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
  const maskPart = (part: Part): Part => (part.type === "text" ? { ...part, text: mask(part.text) } : part);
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
export async function systemPrompt(prompt: MaskedPrompt, options: AskOptions, context: Context): Promise<string> {
  const { rules, system, instructions } = prompt;
  const base = rules === undefined ? (system ?? defaultPrompt(context.host)) : paragraphs(rules, system);
  const excerpts = options.usesManuals ? await groundingFor(prompt, context) : undefined;
  return paragraphs(base, instructions, excerpts);
}

/**
 * Providers want messages that alternate from the user's and are not empty, which imported or stopped ones may not.
 * @internal
 */
export function sendable(exchanges: readonly Exchange[]): Message[] {
  const sent: Message[] = [];
  for (const exchange of exchanges) {
    const said = exchange.filter((message) => textOf(message).trim());
    const wasNotAnswered = exchange.length > 1 && !said.some(({ role }) => role === "assistant");
    for (const { role, parts } of wasNotAnswered ? [] : said) {
      const last = sent.at(-1);
      if (last?.role === role) {
        const both = [last, { role, parts }];
        const images = both.flatMap((message) => partsOfType(message, "image"));
        sent[sent.length - 1] = textMessage(role, both.map(textOf).join("\n\n"), images);
      } else if (last || role === "user") sent.push({ role, parts });
    }
  }
  return sent;
}

export function buildRequest(
  system: string,
  earlier: readonly Exchange[],
  message: Message,
  { entry, model }: Selection,
  { tuning, schema, showsReasoning }: AskOptions,
  config: Config,
): ChatRequest {
  // A program cannot be sent images, but can still carry on a conversation that had one.
  const readable = entry.api === "command" ? earlier.map((exchange) => exchange.map(withoutImages)) : earlier;
  return {
    model,
    system: system || undefined,
    messages: sendable([...readable, [message]]),
    maxTokens: tuning.maxTokens,
    temperature: tuning.temperature ?? entry.settings.temperature ?? config.temperature,
    effort: tuning.effort ?? entry.settings.effort ?? config.effort,
    wantsReasoning: showsReasoning,
    schema: schema?.json,
  };
}
