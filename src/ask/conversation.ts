import type { Context } from "../context.ts";
import type { StoredConversation } from "../history/types.ts";
import { type Exchange, exchangesOf, type Message, textOf } from "../message.ts";
import type { Selection } from "../providers/select.ts";
import { messageOf, YoError } from "../system/errors.ts";
import type { AskOptions } from "./options.ts";
import type { Prompt } from "./prompt.ts";

/** A conversation while yo runs, whether or not it is stored. */
export interface Conversation {
  /** Known once it is in the history. */
  id?: number;
  name?: string;
  /** The system prompt that the user chose, if any. */
  system?: string;
  /** The provider and model that answer. They are chosen for the first exchange. */
  selection?: Selection;
  exchanges: Exchange[];
  /** How many of the oldest exchanges no longer fit the model. */
  dropped: number;
  /** Whether the history ends with the same exchange, so that a retry may replace it. */
  isStored: boolean;
  /** The tool calls to which the user has said yes for the whole conversation. It is never stored. */
  approved?: Set<string>;
}

export function newConversation(system?: string): Conversation {
  return { system, exchanges: [], dropped: 0, isStored: false };
}

export function lastAnswer({ exchanges }: Conversation): Message | undefined {
  return exchanges.flat().findLast(({ role }) => role === "assistant");
}

async function findStored(
  ref: string | undefined,
  { host, reporter }: Context,
): Promise<StoredConversation | undefined> {
  const { findConversation } = await import("../history/read.ts");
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
export async function openConversation({ resume, system }: AskOptions, context: Context): Promise<Conversation> {
  if (!resume) return newConversation(system);
  const { ref } = resume;
  const stored = await findStored(ref, context);
  if (stored) {
    return {
      id: stored.id,
      name: stored.name ?? undefined,
      system: system ?? stored.system ?? undefined,
      exchanges: exchangesOf(stored.messages),
      dropped: 0,
      isStored: true,
    };
  }
  if (ref && /^\d+$/.test(ref)) {
    throw new YoError("usage", `There is no conversation ${ref}.`, "List them with: yo history");
  }
  context.reporter.notice(
    ref ? `Starting the conversation "${ref}".` : "There is no earlier conversation, so this starts one.",
  );
  return { ...newConversation(system), name: ref };
}

/** Returns the conversation's id. A store that fails costs a notice, and never the answer. */
async function store(
  { id, name, system, isStored }: Conversation,
  messages: Exchange,
  { title, isRetry }: Prompt,
  { host, reporter }: Context,
): Promise<number | undefined> {
  try {
    const { recordExchange } = await import("../history/record.ts");
    const replacesLast = isRetry && isStored;
    const warn = (text: string): void => reporter.warn(text);
    const stored = recordExchange({ id, name, system, title, replacesLast, messages }, host, warn);
    if (host.env.YO_SESSION) (await import("../history/shells.ts")).noteShellConversation(stored, host);
    return stored;
  } catch (error) {
    reporter.notice(`This exchange was not stored. ${messageOf(error)} ${error instanceof YoError ? error.hint : ""}`);
    return undefined;
  }
}

/** Adds an exchange to the history and to the conversation. Returns the id under which it was stored. */
export async function addExchange(
  conversation: Conversation,
  exchange: Exchange,
  masked: Prompt & { system?: string },
  { keepsHistory }: AskOptions,
  context: Context,
): Promise<number | undefined> {
  conversation.system = masked.system;
  const id = keepsHistory ? await store(conversation, exchange, masked, context) : undefined;
  // The history keeps a question that was stopped before any answer, but there is nothing in it to go on from.
  const isAnswered = exchange.some(
    (message) => message.role === "tool" || (message.role === "assistant" && textOf(message) !== ""),
  );
  if (masked.isRetry) conversation.exchanges.pop();
  if (isAnswered) conversation.exchanges.push(exchange);
  conversation.id = id ?? conversation.id;
  conversation.isStored = id !== undefined && isAnswered;
  return id;
}
