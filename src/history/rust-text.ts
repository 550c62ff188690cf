// The Rust program's history.txt: `Q: question`, then `A: answer`, with no escaping, separator or time.
import { badImport, type Mask, uidOf } from "./imported.ts";
import { titleOf } from "./title.ts";
import type { MessageRecord, NewConversation } from "./types.ts";

const QUESTION = /^\ufeff?Q:(?:\s|$)/;
const ANSWER = /^A:(?:\s|$)/;
const FENCE = /^(?:[QA]:)?\s*```+([^`]*)$/;

/** For each fence in turn, whether a code block that it opened would be closed, and not cut off. */
function* fencesClosed(lines: Iterable<string>): Generator<boolean, undefined> {
  let isFirst = true;
  for (const line of lines) {
    const language = FENCE.exec(line)?.[1];
    if (language === undefined) continue;
    if (!isFirst) yield !language.trim() && !ANSWER.test(line);
    isFirst = false;
  }
}

/**
 * The lines of each question and of its answer. An answer may itself hold `Q:`, so that starts an entry only outside a
 * code block, and when `A:` is the next marker.
 */
function* findEntries(lines: Iterable<string>, label: string): Generator<[string[], string[]]> {
  const closed = fencesClosed(lines);
  let [number, first, isInCode] = [0, 0, false];
  let question: string[] | undefined;
  let held: string[] = [];
  let nextQuestion: number | undefined = 0;
  for (const line of lines) {
    number++;
    const isFence = FENCE.test(line);
    const opensCode = isFence && closed.next().value === true;
    if (first === 0) {
      if (!line.trim()) continue;
      first = number;
      const hint = "yo reads its own JSON Lines export, and the history.txt and chats.db of the Rust program.";
      if (!QUESTION.test(line)) throw badImport(`${label}, line ${first}`, 'expected "Q: " or a JSON object', hint);
    } else if (isInCode) isInCode = !isFence;
    else {
      if (QUESTION.test(line) && question) nextQuestion = held.length;
      else if (ANSWER.test(line) && nextQuestion !== undefined) {
        if (question) yield [question, held.slice(0, nextQuestion)];
        question = held.slice(nextQuestion);
        held = [];
        nextQuestion = undefined;
      }
      isInCode = opensCode;
    }
    held.push(line);
  }
  if (question) yield [question, held];
  else if (first > 0) throw badImport(`${label}, line ${first}`, 'no "A: " line follows this question');
}

/**
 * One conversation a pair, because that program sent each question alone. `lines` is read twice. `countUp` says how
 * often it has now been given a key.
 */
export function* readRustText(
  lines: Iterable<string>,
  label: string,
  time: string,
  mask: Mask,
  countUp: (key: string) => number,
): Generator<NewConversation> {
  const textOf = (part: string[]): string => mask(part.join("\n").trim().slice(2).trim());
  for (const [question, answer] of findEntries(lines, label)) {
    const [text, reply] = [textOf(question), textOf(answer)];
    const messages: MessageRecord[] = [{ role: "user", text, time }];
    // A request that failed left an empty answer.
    if (reply) messages.push({ role: "assistant", text: reply, time });
    // The same pair asked twice is two conversations, told apart by a count that holds as the file grows.
    const pair = uidOf("history.txt", text, reply);
    const uid = `${pair}-${countUp(pair)}`;
    yield { uid, name: null, title: titleOf(text), system: null, created: time, updated: time, messages };
  }
}
