import { commandSecrets } from "./secret-commands.ts";
import { PAIRS } from "./secret-pairs.ts";
import {
  ANY_CUE,
  IN_CONTEXT,
  MASK,
  NOT_A_VALUE,
  PLACEHOLDER,
  PRIVATE_KEY_EDGE,
  TOKEN_START,
  VENDOR_TOKENS,
} from "./secret-patterns.ts";
import { serverSecrets } from "./secret-servers.ts";
import { secretSettings } from "./secret-settings.ts";
import { type Span, valuesAfter } from "./secret-values.ts";

/** A mask can uncover a secret that was glued to its neighbour. The bound keeps masking linear. */
const MOST_ROUNDS = 4;

/** Replaces each secret in `text` with a mask, and counts them. With `keepsLines`, every line keeps its number. */
export function redact(text: string, keepsLines = false): { text: string; count: number } {
  const result = { text, count: 0 };
  if (!ANY_CUE.test(text)) return result;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const next = maskOnce(result.text, keepsLines);
    if (next.count === 0) break;
    result.text = next.text;
    result.count += next.count;
  }
  return result;
}

function maskOnce(text: string, keepsLines: boolean): { text: string; count: number } {
  let masked = text;
  let count = 0;
  for (const secretsIn of [privateKeys, vendorTokens, secretsInContext, secretSettings, secretPairs]) {
    const pieces: string[] = [];
    let kept = 0;
    for (const [start, end] of secretsIn(masked)) {
      if (start >= kept) {
        pieces.push(masked.slice(kept, start), MASK);
        count++;
      }
      if (keepsLines) pieces.push(masked.slice(Math.max(kept, start), end).replace(/[^\n]+/g, ""));
      kept = Math.max(kept, end);
    }
    masked = pieces.join("") + masked.slice(kept);
  }
  return { text: masked, count };
}

/** Between two lines of a key: line breaks, real or escaped, quotes, diff marks, line numbers and PEM headers. */
const KEY_LINE =
  /(?:[\s"'`,+>#*|-]|\\{1,2}[nr]|\\\n|\d{1,6}[:\t]|(?:Proc-Type|DEK-Info|Version|Comment): [^\n\\]{0,100}){0,200}/y;
const BASE64 = /[A-Za-z\d+/=]+(?:\\\/[A-Za-z\d+/=]*){0,20}/y;
const WHOLE_KEY_LINES = /[A-Za-z\d+/]{40}/;
const LONGEST_KEY = 16_384;

function* privateKeys(text: string): Generator<Span> {
  if (!text.includes("PRIVATE KEY")) return;
  const edges = [...text.matchAll(PRIVATE_KEY_EDGE)];
  for (const [index, edge] of edges.entries()) {
    const previous = edges[index - 1];
    const next = edges[index + 1];
    if (edge[1] === "BEGIN") {
      const from = edge.index + edge[0].length;
      const body = text.slice(from, next?.index);
      const span = keyBody(body, next?.[1] === "END");
      if (span) yield [from + span[0], from + span[1]];
    } else if (previous?.[1] !== "BEGIN") {
      const span = keyTail(text, previous ? previous.index + previous[0].length : 0, edge.index);
      if (span) yield span;
    }
  }
}

/** The base64 after a BEGIN line. Code that only names the two lines has none. */
function keyBody(body: string, closed: boolean): Span | undefined {
  let span: Span | undefined;
  for (let at = 0; ; ) {
    KEY_LINE.lastIndex = at;
    const start = at + (KEY_LINE.exec(body)?.[0].length ?? 0);
    BASE64.lastIndex = start;
    const line = BASE64.exec(body)?.[0];
    if (!line) break;
    at = start + line.length;
    const isLast = span && /^(?:$|[\r\n"'\\])/.test(body.charAt(at)) && (closed || line.endsWith("="));
    if (line.length < 16 && !isLast && !(span && body.slice(at, at + 3).trim() === "")) break;
    span = [span?.[0] ?? start, at];
  }
  if (!closed || body.length > LONGEST_KEY || body.includes(MASK)) return span;
  // A log may put anything before each line of the key.
  const rest = [...body.slice(span?.[1]).matchAll(/[A-Za-z\d+/=]+/g)];
  const first = rest.find(([word]) => WHOLE_KEY_LINES.test(word));
  if (!first) return span;
  return [span?.[0] ?? first.index, Math.max(body.lastIndexOf("\n"), first.index + first[0].length + (span?.[1] ?? 0))];
}

/** The base64 lines before an END line whose BEGIN was cut off, as `tail` leaves them. */
function keyTail(text: string, floor: number, end: number): Span | undefined {
  const lines = text.slice(Math.max(floor, end - LONGEST_KEY), end).split("\n");
  let start = end - (lines.pop()?.length ?? 0);
  const last = start - 1;
  for (const [index, line] of lines.reverse().entries()) {
    if (!/^[ \t-]{0,40}[A-Za-z\d+/=]+\r?$/.test(line) || (index > 0 && line.length < 40)) break;
    start -= line.length + 1;
  }
  return last - start >= 16 ? [start, last] : undefined;
}

function* vendorTokens(text: string): Generator<Span> {
  // Compiling the pattern costs more than all the rest, and most questions hold no word this long.
  if (!/[\w.+/-]{15}/.test(text)) return;
  const tokens = new RegExp(`${TOKEN_START}(?:${Object.values(VENDOR_TOKENS).join("|")})`, "gm");
  for (const { 0: token, index } of text.matchAll(tokens)) {
    // `sk-` also starts CSS classes and package names.
    const isName = /^sk(?:-[a-z]{1,15}\d{0,3}){2,12}$|[xX]{12}/.test(token);
    if (!isName) yield [index, index + token.length];
  }
}

function secretPairs(text: string): Span[] {
  return [...valuesAfter(PAIRS, text)].sort(([a], [b]) => a - b);
}

function secretsInContext(text: string): Span[] {
  const spans = [...serverSecrets(text), ...commandSecrets(text)];
  for (const { cue, pattern } of IN_CONTEXT) {
    if (!cue.test(text)) continue;
    for (const { 1: kept = "", 2: secret = "", index } of text.matchAll(pattern)) {
      const isStandIn = NOT_A_VALUE.test(secret) || PLACEHOLDER.test(secret.slice(0, 256));
      if (!isStandIn) spans.push([index + kept.length, index + kept.length + secret.length]);
    }
  }
  return spans.sort(([a], [b]) => a - b);
}
