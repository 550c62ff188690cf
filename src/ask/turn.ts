import type { Session } from "../context.ts";
import type { MessageRecord } from "../history/types.ts";
import { redact } from "../input/masking/redact.ts";
import { costOf } from "../providers/cost.ts";
import type { ChatRequest, Message } from "../providers/types.ts";
import { ClosedPipe, messageOf, YoError } from "../system/errors.ts";
import type { AnswerView } from "../terminal/answer-view.ts";
import { type Answer, exchange } from "./exchange.ts";
import type { AskOptions } from "./options.ts";
import { buildRequest, type Draft } from "./request.ts";
import { sendable } from "./thread.ts";

export interface Turn extends Draft {
  view: AnswerView;
}

type Outcome = Pick<MessageRecord, "text" | "finish" | "usage">;

/** A provider's error is the only sure sign of what fits, so the older half goes each time until the rest does. */
async function exchangeWhatFits(
  turn: Turn,
  whole: ChatRequest,
  options: AskOptions,
  session: Session,
): Promise<Answer> {
  const { selection, thread, view, schema } = turn;
  const usesCache = (options.cache || session.config.cache) && !turn.isRetry;
  const earlier = whole.messages.length - 1;
  for (let dropped = Math.min(thread.dropped, earlier); ; dropped += Math.ceil((earlier - dropped) / 4) * 2) {
    dropped = Math.min(dropped, earlier);
    const request = { ...whole, messages: sendable(whole.messages.slice(dropped)) };
    try {
      const answer = await exchange(
        { entry: selection.entry, request, view, usesCache, accept: schema?.check },
        session,
      );
      if (dropped > thread.dropped) {
        const count = Math.ceil(dropped / 2);
        const turns = count === 1 ? "turn was" : `${count} turns were`;
        session.reporter.notice(
          `The conversation is too long for ${selection.model}, so its oldest ${turns} left out.`,
        );
      }
      thread.dropped = dropped;
      return answer;
    } catch (error) {
      const isTooLong = error instanceof YoError && error.code === "context_length" && !error.partialText;
      if (!isTooLong || dropped === earlier) throw error;
    }
  }
}

/** Returns the conversation's id. A store that fails costs a notice, and never the answer. */
async function store(
  { thread, selection, prompt, isRetry }: Turn,
  question: MessageRecord,
  outcome: Outcome,
  { host, reporter }: Session,
): Promise<number | undefined> {
  const { id, name, system } = thread;
  const { entry, model } = selection;
  const answer: MessageRecord = {
    role: "assistant",
    time: new Date().toISOString(),
    provider: entry.name,
    model,
    ...outcome,
  };
  try {
    const { recordExchange } = await import("../history/record.ts");
    const replacesLast = isRetry && thread.isStored;
    const title = prompt.title && redact(prompt.title).text;
    const warn = (text: string): void => reporter.warn(text);
    const messages = (await import("../history/message-record.ts")).toMessages([question, answer]);
    const stored = recordExchange({ id, name, system, title, replacesLast, messages }, host, warn);
    if (host.env.YO_SESSION) (await import("../history/shells.ts")).noteShellConversation(stored, host);
    return stored;
  } catch (error) {
    reporter.notice(`This exchange was not stored. ${messageOf(error)} ${error instanceof YoError ? error.hint : ""}`);
    return undefined;
  }
}

/** What to keep of an answer that did not end. A request that simply failed leaves nothing. */
function outcomeOf(error: unknown, { isRetry }: Turn): Outcome | undefined {
  if (!(error instanceof YoError || error instanceof ClosedPipe)) return undefined;
  const text = error.partialText ?? "";
  const wasStopped = error instanceof ClosedPipe || error.code === "interrupted";
  if (!text && (!wasStopped || isRetry)) return undefined;
  return { text, finish: wasStopped ? "interrupted" : "failed", usage: null };
}

/** Asks, shows the answer, and adds the exchange to the thread and then to the history. */
export async function takeTurn(turn: Turn, options: AskOptions, session: Session): Promise<Answer> {
  const { thread } = turn;
  const asked = Date.now();
  const request = await buildRequest(turn, options, session);
  const question: Message = request.messages.at(-1) ?? turn.prompt.message;
  const keep = async (outcome: Outcome): Promise<number | undefined> => {
    const isKept = session.config.history && !options["no-history"];
    const id = isKept
      ? await store(turn, { ...question, time: new Date(asked).toISOString() }, outcome, session)
      : undefined;
    if (turn.isRetry) thread.messages.splice(-2);
    if (outcome.text) thread.messages.push(question, { role: "assistant", text: outcome.text });
    thread.id = id ?? thread.id;
    thread.isStored = id !== undefined && outcome.text !== "";
    return id;
  };
  try {
    const answer = await exchangeWhatFits(turn, request, options, session);
    const { text, finish, usage } = answer;
    if (usage && (options.usage || session.reporter.json))
      usage.cost = await costOf(usage, turn.selection, session.host.env);
    return { ...answer, conversation: await keep({ text, finish, usage }) };
  } catch (error) {
    const outcome = outcomeOf(error, turn);
    if (outcome) await keep(outcome);
    throw error;
  }
}
