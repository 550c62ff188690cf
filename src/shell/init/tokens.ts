// Splits a typed line that may be prose. A shell parser would stop at the very faults that this has to find.
import type { InitShell } from "./shells.ts";

export interface Token {
  text: string;
  start: number;
  end: number;
  isOperator: boolean;
  /** An apostrophe, a stray parenthesis or an unclosed quote. */
  fault?: "prose" | "unclosed";
}

/** As `prose`, the `'` of `what's` opens no quote and the `&` of a URL ends no word. */
type Reading = "shell" | "prose";

const OPERATOR = /^(?:\d*>>?(?:&[\d-]?|\|)?|&>>?|\d*<{1,3}&?|\|[|&]?|&&?|;|\n)/;

/** Parentheses nested deeper count as unclosed, which keeps a long line quick to read. */
const DEEPEST = 16;

export const separates = (token?: Token): boolean => Boolean(token?.isOperator && !/[<>]/.test(token.text));

/** The word without its quotes and backslashes. Nothing is expanded. */
export const unquoted = ({ text }: Token): string => text.replace(/'([^']*)'|"([^"]*)"|\\(\W)/g, "$1$2$3");

/** Follows letters alone and precedes no code: `what's`, `l'heure` and `users' `, but not `-m'x'` or `s'/a/b/'`. */
function isApostrophe(before: string, after: string): boolean {
  return /^[\p{L}\d][\p{L}\p{M}\d.'’-]*(?<!['-])$/u.test(before) && /^[\p{L}\s?,]?$/u.test(after);
}

const escapeOf = (shell: InitShell): string => (shell === "powershell" ? "`" : "\\");

/** The index after the quote that closes the one at `open`, or -1. */
export function quoteEnd(line: string, open: number, shell: InitShell, outer = 0): number {
  const quote = line[open];
  const escapes = quote !== "'" || shell === "fish" || (shell !== "powershell" && line[open - 1] === "$");
  for (let at = open + 1; at > 0 && at < line.length; ) {
    if (line[at] === quote) return at + 1;
    if (quote === '"' && line.startsWith("$(", at)) at = groupEnd(line, at + 1, shell, outer);
    else at += escapes && line[at] === escapeOf(shell) ? 2 : 1;
  }
  return -1;
}

/** The index after the parenthesis that closes the one at `open`, or -1. */
export function groupEnd(line: string, open: number, shell: InitShell, outer = 0): number {
  for (let at = open + 1, depth = 1; at > 0 && at < line.length && outer + depth <= DEEPEST; ) {
    const character = line[at];
    if (character === "(") depth++;
    if (character === ")" && --depth === 0) return at + 1;
    if (character === "'" || character === '"') at = quoteEnd(line, at, shell, outer + depth);
    else at += character === escapeOf(shell) ? 2 : 1;
  }
  return -1;
}

function readWord(line: string, start: number, shell: InitShell, reading: Reading): Token {
  const quotes = shell === "bash" || shell === "zsh" ? "'\"`" : "'\"";
  let fault: Token["fault"];
  let at = start;
  while (at < line.length) {
    const [before, character, after] = [line.slice(start, at), line.charAt(at), line.charAt(at + 1)];
    let next = at + 1;
    if (reading === "prose" && character === "&" && /\w/.test(after) && /^https?:.*\?/.test(before)) fault ??= "prose";
    else if (/[ \t\n|;&]/.test(character) || (/[<>]/.test(character) && after !== "(")) break;
    else if (character === escapeOf(shell)) next++;
    else if (character === ")") fault ??= "prose";
    else if (reading === "prose" && character === "'" && isApostrophe(before, after)) fault ??= "prose";
    else if (character === "(" || quotes.includes(character)) {
      const end = character === "(" ? groupEnd(line, at, shell) : quoteEnd(line, at, shell);
      if (end < 0) fault ??= "unclosed";
      else next = end;
    }
    at = Math.min(next, line.length);
  }
  return { text: line.slice(start, at), start, end: at, isOperator: false, fault };
}

export function tokenize(line: string, from: number, shell: InitShell, reading: Reading): Token[] {
  const tokens: Token[] = [];
  for (let start = from; start < line.length; ) {
    if (line[start] === " " || line[start] === "\t") {
      start++;
      continue;
    }
    const ahead = line.slice(start, start + 8);
    const text = /^\d*[<>]\(/.test(ahead) ? undefined : OPERATOR.exec(ahead)?.[0];
    const token = text
      ? { text, start, end: start + text.length, isOperator: true }
      : readWord(line, start, shell, reading);
    tokens.push(token);
    start = token.end;
  }
  return tokens;
}
