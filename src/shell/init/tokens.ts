// Splits a typed line that may be prose. A shell parser would stop at the very faults that this has to find.
import type { LiveShell } from "./shells.ts";

export interface Token {
  text: string;
  start: number;
  isOperator: boolean;
  /** An apostrophe, a stray parenthesis or an unclosed quote. */
  fault?: "prose" | "unclosed";
  /** Where `text` has wildcards that are outside quotes. */
  wildcards: number[];
}

const OPERATOR = /^(?:\d*>>?[&|]?|&>>?|\d*<{1,3}&?|\|[|&]?|&&?|;)/;
const VARIABLE = /^\$(?:\{[^}]*\}|[?*]|\w+\[[^\]]*\])/;

/** Follows letters alone and precedes no code: `what's`, `l'heure` and `users' `, but not `-m'x'` or `s'/a/b/'`. */
function isApostrophe(before: string, after: string): boolean {
  return /^[\p{L}\d][\p{L}\p{M}\d.'’-]*(?<!['-])$/u.test(before) && /^(?:[\p{L}\s?,]|$)/u.test(after);
}

/** The index after the quote that closes the one at `open`, or -1. */
function quoteEnd(line: string, open: number, { name }: LiveShell): number {
  const quote = line[open];
  const escapes = quote !== "'" || name === "fish" || (name !== "powershell" && line[open - 1] === "$");
  for (let at = open + 1; at < line.length; at++) {
    if (line[at] === quote) return at + 1;
    if (escapes && line[at] === (name === "powershell" ? "`" : "\\")) at++;
    else if (quote === '"' && line.startsWith("$(", at)) at = Math.max(at, line.indexOf(")", at));
  }
  return -1;
}

/** The index after the parenthesis that closes the one at `open`, or -1. */
function groupEnd(line: string, open: number, shell: LiveShell): number {
  for (let at = open + 1, depth = 1; at > 0 && at < line.length; ) {
    const character = line[at];
    if (character === "(") depth++;
    if (character === ")" && --depth === 0) return at + 1;
    if (character === "'" || character === '"') at = quoteEnd(line, at, shell);
    else at += character === "\\" && shell.name !== "powershell" ? 2 : 1;
  }
  return -1;
}

/** Whether the shell has a use for `group`, in parentheses, after the start of a word. */
function isSyntax(before: string, group: string, { name, settings }: LiveShell): boolean {
  if (name === "fish" || name === "powershell")
    return !settings.has(`unknown=${/^\(([\w.-]+)/.exec(group)?.[1]}`) && group !== "()";
  if (/[$<>=]$/.test(before)) return true;
  if (name === "bash") return settings.has("extglob") && /[?*+@!]$/.test(before);
  return !/\s/.test(group) && (before.includes("*") || /^\(:|\|/.test(group));
}

function readWord(line: string, start: number, shell: LiveShell): Token {
  const { name, settings } = shell;
  const quotes = name === "bash" || name === "zsh" ? "'\"`" : "'\"";
  const wildcards = name !== "fish" ? "*?[" : settings.has("plain-question-mark") ? "*" : "*?";
  const token: Token = { text: "", start, isOperator: false, wildcards: [] };
  let at = start;
  while (at < line.length && !/^(?:[ \t|;&]|[<>](?!\())/.test(line.slice(at, at + 2))) {
    const [before, character] = [line.slice(start, at), line.charAt(at)];
    let next = at + 1;
    if (character === (name === "powershell" ? "`" : "\\")) next++;
    else if (character === "$") next = at + (VARIABLE.exec(line.slice(at))?.[0].length ?? 1);
    else if (character === ")") token.fault ??= "prose";
    else if (
      (character === "'" || (character === "’" && name === "powershell")) &&
      isApostrophe(before, line.slice(next))
    ) {
      token.fault ??= "prose";
    } else if (quotes.includes(character)) {
      const end = quoteEnd(line, at, shell);
      if (end < 0) token.fault ??= "unclosed";
      else next = end;
    } else if (character === "(") {
      const end = groupEnd(line, at, shell);
      if (end < 0 || !isSyntax(before, line.slice(at, end), shell)) token.fault ??= "prose";
      else [next, token.wildcards] = [end, []];
    } else if (wildcards.includes(character)) token.wildcards.push(at - start);
    at = next;
  }
  return { ...token, text: line.slice(start, at) };
}

export function tokenize(line: string, shell: LiveShell): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < line.length; ) {
    if (line[at] === " " || line[at] === "\t") {
      at++;
      continue;
    }
    if (line[at] === "#" && shell.settings.has("comments")) break;
    const operator = /^[<>]\(/.test(line.slice(at)) ? undefined : OPERATOR.exec(line.slice(at))?.[0];
    const token = operator ? { text: operator, start: at, isOperator: true, wildcards: [] } : readWord(line, at, shell);
    tokens.push(token);
    at += token.text.length;
  }
  return tokens;
}
