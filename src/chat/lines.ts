import { pastLimit, TextBudget } from "../input/limits.ts";
import { readPiped } from "../input/stdin.ts";
import { decodeText, isBinary } from "../system/decode.ts";
import { YoError } from "../system/errors.ts";
import type { Input } from "../system/host.ts";
import type { Reporter } from "../terminal/reporter.ts";

const LINE_FEED = 0x0a;
const LINE_END = /\r\n?|\n/;

function linesOf(bytes: Uint8Array): string[] {
  if (isBinary(bytes)) throw new YoError("input", "Standard input is not text.", "Give one message on each line.");
  return decodeText(bytes)
    .replace(/\r?\n$/, "")
    .split(LINE_END);
}

/** Each line as soon as it is whole, so that a program can read an answer before it writes the next message. */
export async function* inputLines(stdin: Input, reporter: Reporter): AsyncGenerator<string> {
  const kind = stdin.kind();
  if (kind === "none") return;
  if (kind === "file") return yield* (await readPiped(stdin, false, reporter)).split(LINE_END);
  const limit = new TextBudget();
  let held: Uint8Array[] = [];
  let heldBytes = 0;
  let isWide = false;
  for await (const chunk of stdin.stream()) {
    // A line feed's byte may be half of a UTF-16 character, so such input is read to its end.
    isWide ||= chunk.includes(0);
    const end = isWide ? 0 : chunk.lastIndexOf(LINE_FEED) + 1;
    if (end > 0) {
      yield* linesOf(Buffer.concat([...held, chunk.subarray(0, end)]));
      [held, heldBytes] = [[], 0];
    }
    held.push(chunk.subarray(end));
    heldBytes += chunk.length - end;
    if (heldBytes > limit.bytes) throw pastLimit("A line of standard input", limit);
  }
  if (heldBytes > 0) yield* linesOf(Buffer.concat(held));
}
