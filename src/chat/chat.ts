import type { AskOptions } from "../ask/options.ts";
import { composePrompt, type Prompt } from "../ask/prompt.ts";
import { answerFields, copyResult, reportDryRun, reportEnding } from "../ask/report.ts";
import type { Schema } from "../ask/schema.ts";
import type { Thread } from "../ask/thread.ts";
import { takeTurn } from "../ask/turn.ts";
import { type Context, type Session, withProviders } from "../context.ts";
import type { Attachment } from "../input/attachment.ts";
import type { Selection } from "../providers/select.ts";
import type { Message } from "../providers/types.ts";
import { YoError } from "../system/errors.ts";
import type { Host } from "../system/host.ts";
import { AnswerView } from "../terminal/answer-view.ts";
import type { Keyboard } from "../terminal/keyboard/keyboard.ts";
import { wrap } from "../terminal/wrap.ts";

/** All that one run of `yo chat` knows. */
export interface Chat extends Context {
  readonly options: AskOptions;
  readonly schema?: Schema;
  /** Without the keys of `--env-file`, for the programs that the user runs. */
  readonly bareHost: Host;
  /** Absent when lines are read as they come, with no editing. */
  keyboard?: Keyboard;
  selection: Selection;
  thread: Thread;
  role?: string;
  /** Those that were stopped, broke off or met a limit. */
  readonly cutAnswers: WeakSet<Message>;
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

/** Runs `work`, whose requests Ctrl-C aborts without ending the chat. */
export function inSession<T>(chat: Chat, work: (session: Session) => Promise<T>): Promise<T> {
  const { reporter, config, keyboard } = chat;
  const host = keyboard ? { ...chat.host, interruptible: keyboard.interruptible } : chat.host;
  return withProviders({ host, reporter, config }, (session) =>
    work({ ...session, call: { ...session.call, withTerminal: (run) => lendTerminal(chat, run) } }),
  );
}

/** The typed part of a message, without the files that were laid out after it. */
export function typedPart(text: string): string {
  return text.split(/\n\nFile: .*\n```/, 1)[0] ?? text;
}

async function ask(chat: Chat, prompt: Prompt, isRetry: boolean): Promise<void> {
  const { host, reporter, options, selection, thread, schema } = chat;
  const draft = { selection, thread, prompt, schema, isRetry };
  if (options["dry-run"]) return inSession(chat, (session) => reportDryRun(draft, options, session));
  const view = new AnswerView(host, reporter, { showsText: !schema, raw: options.raw || Boolean(schema) });
  const before = thread.messages.at(-1);
  const markCut = (): void => {
    const last = thread.messages.at(-1);
    if (last && last !== before) chat.cutAnswers.add(last);
  };
  const answer = await inSession(chat, (session) => takeTurn({ ...draft, view }, options, session)).catch((error) => {
    markCut();
    throw error;
  });
  if (answer.finish !== "stop") markCut();
  if (schema) await view.whole(answer.text);
  reporter.result(answerFields(answer, selection), "");
  reportEnding(answer, selection, options, chat);
  if (options.copy) await copyResult(answer.text, chat);
}

export async function sendMessage(chat: Chat, words: string): Promise<void> {
  const prompt = composePrompt(words, chat.attachments);
  if (!prompt) return;
  const before = chat.thread.messages.length;
  chat.unanswered = words;
  try {
    await ask(chat, prompt, false);
  } finally {
    // Part of an answer is enough to put the message, with its files, in the conversation.
    if (chat.thread.messages.length > before) [chat.unanswered, chat.attachments] = [undefined, []];
  }
}

/** Sends again the message that got no answer, or else replaces the last answer. */
export async function retry(chat: Chat): Promise<void> {
  if (chat.unanswered !== undefined) return sendMessage(chat, chat.unanswered);
  const message = chat.thread.messages.at(-2);
  if (message?.role !== "user") throw new YoError("usage", "There is nothing to retry.", "Send a message first.");
  return ask(chat, { message, searched: typedPart(message.text) }, true);
}
