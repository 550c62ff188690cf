import type { Context } from "../context.ts";
import type { StoredConversation } from "../history/types.ts";
import { partsOfType, textOf } from "../message.ts";
import type { Message } from "../providers/types.ts";
import { YoError } from "../system/errors.ts";
import type { AskOptions } from "./options.ts";
import { chosenPrompt } from "./system-prompt.ts";

/** A conversation while yo runs, whether or not it is stored. */
export interface Thread {
  /** Known once it is in the history. */
  id?: number;
  name?: string;
  /** The system prompt that the user chose, if any. */
  system?: string;
  messages: Message[];
  /** How many of the oldest messages no longer fit the model. */
  dropped: number;
  /** Whether the history ends with the same exchange, so that a retry may replace it. */
  isStored: boolean;
}

export function newThread(system?: string): Thread {
  return { system, messages: [], dropped: 0, isStored: false };
}

async function storedConversation(ref: string | undefined, context: Context): Promise<StoredConversation | undefined> {
  const { findConversation } = await import("../history/read.ts");
  const { host, reporter } = context;
  const warn = (text: string): void => reporter.warn(text);
  try {
    if (ref !== undefined || !host.env.YO_SESSION) return findConversation(ref, host, warn);
    const own = (await import("../history/shells.ts")).shellConversation(host, warn);
    const found = own ?? findConversation(undefined, host, warn);
    const whose = own ? "" : ", the latest, since this shell has none";
    if (found) reporter.notice(`Continuing conversation ${found.id}${whose}: ${found.title}`);
    return found;
  } catch (error) {
    if (!(error instanceof YoError)) throw error;
    const hint = `${error.hint} To ask without the earlier turns, leave out ${ref === undefined ? "-c" : "-C"}.`;
    throw new YoError(error.code, error.message, hint, { cause: error });
  }
}

/** The conversation that `-c` or `-C` names, or else a new one. */
export async function openThread(options: AskOptions & { to?: string }, context: Context): Promise<Thread> {
  const thread = newThread(chosenPrompt(options, context));
  const ref = options.conversation?.trim();
  if (ref === undefined && !options.continue) return thread;
  if (ref !== undefined && options.continue) {
    throw new YoError(
      "usage",
      "-c and -C do not go together.",
      "Give -c for the latest conversation, or -C for another.",
    );
  }
  if (ref === "") throw new YoError("usage", "The conversation's name is empty.", "Give one, such as: -C work");
  const stored = await storedConversation(ref, context);
  if (stored) {
    const messages = stored.messages.flatMap((each) =>
      each.role === "tool" ? [] : { role: each.role, text: textOf(each), images: partsOfType(each, "image") },
    );
    const system = thread.system ?? stored.system ?? undefined;
    return { ...thread, id: stored.id, name: stored.name ?? undefined, system, messages, isStored: true };
  }
  if (ref && /^\d+$/.test(ref))
    throw new YoError("usage", `There is no conversation ${ref}.`, "List them with: yo history");
  context.reporter.notice(
    ref ? `Starting the conversation "${ref}".` : "There is no earlier conversation, so this starts one.",
  );
  return { ...thread, name: ref };
}

/** Providers want turns that alternate from the user's and are not empty, which imported or interrupted ones may not. */
export function sendable(messages: readonly Message[]): Message[] {
  const turns: Message[] = [];
  for (const [at, message] of messages.entries()) {
    const next = messages[at + 1];
    const wasNotAnswered = next?.role === "assistant" && !next.text.trim();
    if (wasNotAnswered || !message.text.trim()) continue;
    const last = turns.at(-1);
    if (last?.role === message.role) {
      const images = [...(last.images ?? []), ...(message.images ?? [])];
      turns[turns.length - 1] = { ...last, text: `${last.text}\n\n${message.text}`, images };
    } else if (last || message.role === "user") turns.push(message);
  }
  return turns;
}
