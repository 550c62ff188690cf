import type { Conversation } from "../ask/conversation.ts";
import type { AskOptions } from "../ask/options.ts";
import { composePrompt, type Prompt } from "../ask/prompt.ts";
import { askAndShow } from "../ask/question.ts";
import type { Context } from "../context.ts";
import type { Attachment } from "../input/attachment.ts";
import { textOf } from "../message.ts";
import type { Selection } from "../providers/select.ts";
import { YoError } from "../system/errors.ts";
import { wrap } from "../terminal/wrap.ts";

/** All that one run of `yo chat` knows. */
export interface Chat extends Context {
  options: AskOptions;
  /** A chat chooses its model before the first message. */
  conversation: Conversation & { selection: Selection };
  role?: string;
  /** These wait until a message that carries them is answered. */
  attachments: Attachment[];
  /** The last message, if it got no answer at all. */
  unanswered?: string;
  isOver?: boolean;
  /** What each provider has listed, for Tab. */
  readonly listedModels: Map<string, string[]>;
}

/** Says something that is not an answer. */
export function tell({ host, reporter }: Chat, text: string): void {
  if (reporter.verbosity < 0) return;
  const clean = reporter.clean(text);
  const lines = host.stderr.isTerminal ? wrap(clean, host.stderr.columns()) : clean;
  host.stderr.write(`${reporter.paintAside("dim", lines)}\n`);
}

export function lendTerminal<T>({ keyboard }: Chat, work: () => Promise<T>): Promise<T> {
  return keyboard ? keyboard.lend(work) : work();
}

/** The context for requests, in which Ctrl-C stops the request and not the chat. */
export function requestContext(chat: Chat): Context {
  const { bareHost, reporter, config, keyboard } = chat;
  const host = keyboard ? { ...chat.host, interruptible: keyboard.interruptible } : chat.host;
  return { host, bareHost, reporter, config, keyboard };
}

/** The typed part of a message, without the files that were laid out after it. */
export function typedPart(text: string): string {
  return text.split(/\n\nFile: .*\n```/, 1)[0] ?? text;
}

function send(chat: Chat, prompt: Prompt): Promise<void> {
  // With no role, a pipe gets each whole answer, and not only the code in it.
  return askAndShow(prompt, chat.conversation, { ...chat.options, role: undefined }, requestContext(chat));
}

export async function sendMessage(chat: Chat, words: string): Promise<void> {
  const prompt = composePrompt(words, chat.attachments);
  if (!prompt) return;
  const before = chat.conversation.exchanges.length;
  chat.unanswered = words;
  try {
    await send(chat, prompt);
  } finally {
    // Part of an answer is enough to put the message, with its files, in the conversation.
    if (chat.conversation.exchanges.length > before) [chat.unanswered, chat.attachments] = [undefined, []];
  }
}

/** Sends again the message that got no answer, or else replaces the last answer. */
export async function retry(chat: Chat): Promise<void> {
  if (chat.unanswered !== undefined) return sendMessage(chat, chat.unanswered);
  const [message] = chat.conversation.exchanges.at(-1) ?? [];
  if (message?.role !== "user") throw new YoError("usage", "There is nothing to retry.", "Send a message first.");
  return send(chat, { message, searched: typedPart(textOf(message)), isRetry: true });
}
