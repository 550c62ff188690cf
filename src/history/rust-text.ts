// The Rust program's history.txt: `Q: question`, then `A: answer`, with no escaping, separator or time.
import { badImport, type Mask, uidOf } from "./imported.ts";
import { titleOf } from "./title.ts";
import type { MessageRecord, NewConversation } from "./types.ts";

const QUESTION = /^\ufeff?Q:(?:\s|$)/;
const ANSWER = /^A:(?:\s|$)/;
const FENCE = /^(?:[QA]:)?\s*```+([^`]*)$/;

/** The last line of the code block that opens at `at`. Where none opens, or it was cut off, `at` itself. */
function endOfCode(lines: readonly string[], at: number): number {
  if (!FENCE.test(lines[at] ?? "")) return at;
  for (let next = at + 1; next < lines.length; next++) {
    const line = lines[next] ?? "";
    const language = FENCE.exec(line)?.[1];
    if (language !== undefined) return language.trim() || ANSWER.test(line) ? at : next;
  }
  return at;
}

/**
 * The lines at which each question and its answer start. An answer may itself hold `Q:`, so that starts an entry only
 * outside a code block, and when `A:` is the next marker.
 */
function findEntries(lines: readonly string[], first: number): { question: number; answer: number }[] {
  const entries: { question: number; answer: number }[] = [];
  let question: number | undefined = first;
  for (let at = first + 1; at < lines.length; at++) {
    const line = lines[at] ?? "";
    if (QUESTION.test(line) && entries.length > 0) question = at;
    else if (ANSWER.test(line) && question !== undefined) {
      entries.push({ question, answer: at });
      question = undefined;
    }
    at = endOfCode(lines, at);
  }
  return entries;
}

/** One conversation a pair, because that program sent each question alone. */
export function readRustText(lines: readonly string[], label: string, time: string, mask: Mask): NewConversation[] {
  const first = lines.findIndex((line) => line.trim());
  if (first < 0) return [];
  const where = `${label}, line ${first + 1}`;
  if (!QUESTION.test(lines[first] ?? "")) {
    const hint = "yo reads its own JSON Lines export, and the history.txt and chats.db of the Rust program.";
    throw badImport(where, 'expected "Q: " or a JSON object', hint);
  }
  const entries = findEntries(lines, first);
  if (entries.length === 0) throw badImport(where, 'no "A: " line follows this question');
  const textOf = (from: number, to?: number): string => mask(lines.slice(from, to).join("\n").trim().slice(2).trim());
  const repeats = new Map<string, number>();
  return entries.map(({ question, answer }, at) => {
    const text = textOf(question, answer);
    const messages: MessageRecord[] = [{ role: "user", text, time }];
    const reply = textOf(answer, entries[at + 1]?.question);
    // A request that failed left an empty answer.
    if (reply) messages.push({ role: "assistant", text: reply, time });
    // The same pair asked twice is two conversations, told apart by a count that holds as the file grows.
    const pair = uidOf("history.txt", text, reply);
    const count = (repeats.get(pair) ?? 0) + 1;
    repeats.set(pair, count);
    return {
      uid: `${pair}-${count}`,
      name: null,
      title: titleOf(text),
      system: null,
      created: time,
      updated: time,
      messages,
    };
  });
}
