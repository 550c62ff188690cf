// Makes a typed `yo` line that the shell would reject into one that it runs.
import { singleQuoted } from "../single-quoted.ts";
import { matchesNothing, namesFile } from "./files.ts";
import type { LiveShell } from "./shells.ts";
import { type Token, tokenize } from "./tokens.ts";

export interface Surroundings {
  shell: LiveShell;
  home: string;
  /** Whether a word is one of yo's options and takes the next word as its value. */
  takesValue(word: string): boolean;
  /** Whether a word names one of yo's commands. */
  isCommand(word: string): boolean;
}

const LONGEST_LINE = 16_384;
const QUOTED_VARIABLE = /^"\$(?:\w+|\{\w+\}|env:\w+)"$/;
/** A word that might run a command, now or by way of history expansion. */
const MAY_RUN = /[`(!]|\$(?:\[|\{(?!\w+\})|\w+\[)/;
const POWERSHELL_SPLITS = /^-[^-].*[.:]|,/;
const POWERSHELL_SYNTAX = /['"‘-„`$(*?[]|^[@~]/;

const separates = (token?: Token): boolean => Boolean(token?.isOperator && /^(?:[|;]|&&?$)/.test(token.text));

/** The index of each `yo` that stands where a command does. */
function calls(tokens: Token[]): number[] {
  const found: number[] = [];
  let isCommand = true;
  for (const [at, token] of tokens.entries()) {
    if (isCommand && token.text === "yo") found.push(at);
    isCommand = separates(token) || (isCommand && /^\w+=/.test(token.text));
  }
  return found;
}

/** The index of the first word after yo's options and the name of its command. */
function questionStart(tokens: Token[], call: number, { takesValue, isCommand }: Surroundings): number {
  let at = call + 1;
  for (let isNamed = false; at < tokens.length; at++) {
    const { text, fault, wildcards } = tokens[at] as Token;
    const value = tokens[at + 1];
    if (fault || wildcards.length > 0) break;
    if (text === "--") return at + 1;
    if (!isNamed && isCommand(text)) isNamed = true;
    else if (!/^--?[a-zA-Z]/.test(text)) break;
    else if (takesValue(text) && value && !value.fault && !value.isOperator) at++;
  }
  return at;
}

function literal(word: string, { name, settings }: LiveShell): string {
  if (name === "powershell") return /^[\p{L}]+$/u.test(word) ? word : `'${word.replace(/['‘-‛]/g, "$&$&")}'`;
  if (name === "zsh" && settings.has(`alias=${word}`)) return singleQuoted(word);
  return word.replace(/[!-*;-?[-^`{-~]/g, "\\$&");
}

/** Word by word, so that yo tells a command from a question as it would without the quoting. */
function asText(text: string, shell: LiveShell): string {
  return text.replace(/[^ \t]+/g, (word) => (QUOTED_VARIABLE.test(word) ? word : literal(word, shell)));
}

/** All of the question becomes text, except a `< file` at its end, which runs and overwrites nothing. */
function quoteProse(line: string, words: Token[], { shell, home }: Surroundings): string {
  const [first, arrow, file] = [words[0], words.at(-2), words.at(-1)];
  const reads = shell.name !== "powershell" && arrow?.text === "<" && file && namesFile(file, home);
  const end = reads && line.slice(file.start).trim() === file.text ? arrow.start : line.length;
  return line.slice(0, first?.start) + asText(line.slice(first?.start, end), shell) + line.slice(end);
}

function escapeWildcards(line: string, words: Token[]): string {
  const places = new Set(words.flatMap(({ start, wildcards }) => wildcards.map((at) => start + at)));
  return line.replace(/[*?[]/g, (wildcard, at: number) => (places.has(at) ? `\\${wildcard}` : wildcard));
}

/** PowerShell splits `-i.bak` and `-F:x` in two, reads `pid,comm` as a list, and rejects `-d,`. */
function keepWordsWhole(line: string, shell: LiveShell): string {
  const tokens = tokenize(line, shell);
  if (tokens.some(({ fault }) => fault)) return line;
  const starts = calls(tokens);
  let [quoted, copied, isOurs] = ["", 0, false];
  for (const [at, token] of tokens.entries()) {
    const { text, start } = token;
    // Past a brace, the words may be another command's.
    isOurs = starts.includes(at) || (isOurs && !separates(token) && !/^[^'"]*[{}]/.test(text));
    if (!isOurs || !POWERSHELL_SPLITS.test(text) || POWERSHELL_SYNTAX.test(text)) continue;
    quoted += line.slice(copied, start) + literal(text, shell);
    copied = start + text.length;
  }
  return quoted + line.slice(copied);
}

function quoteTrouble(line: string, surroundings: Surroundings): string {
  const { shell, home } = surroundings;
  const tokens = tokenize(line, shell);
  const unmatched = new Set(shell.settings.has("nomatch") ? tokens.filter((token) => matchesNothing(token, home)) : []);
  const isTrouble = (token: Token): boolean => Boolean(token.fault) || unmatched.has(token);
  const endOf = (call: number): number => {
    const end = tokens.findIndex((token, at) => at > call && separates(token));
    return end < 0 ? tokens.length : end;
  };

  // In `yo hi | yo what's that` it is the second that needs help.
  const call = calls(tokens).find(
    (at, index, all) => all[index + 1] !== endOf(at) + 1 || tokens.slice(at, endOf(at)).some(isTrouble),
  );
  if (call === undefined || tokens.slice(0, call).some(({ fault }) => fault)) return line;
  const start = questionStart(tokens, call, surroundings);
  const words = tokens.slice(start);

  const faulty = words.find(({ fault }) => fault);
  if (faulty) {
    // A quote that opens the question, or an argument of a later command, asks for a second line.
    const opensQuote = faulty.fault === "unclosed" && /^(?:-[\w-]+=?)?['"]\S/.test(faulty.text);
    const continues = opensQuote && (faulty === words[0] || tokens.indexOf(faulty) > endOf(call));
    return continues ? line : quoteProse(line, words, surroundings);
  }

  const last = words.at(-1);
  const endsAsQuestion = last !== undefined && unmatched.has(last) && last.text.endsWith("?");
  const own = tokens.slice(call, endOf(call)).filter((token) => unmatched.has(token));
  if (own.length === 0 && !endsAsQuestion) return line;
  // A pipe or redirect is the user's own after a question mark or a URL. After `*.log` it is being asked about.
  const asksAboutCode = endsAsQuestion || own.some(({ text }) => /[*[]/.test(text));
  const mayRun = words.some((word) =>
    word.isOperator
      ? asksAboutCode || /^(?:;|&&?|\|\|)$/.test(word.text)
      : MAY_RUN.test(word.text.replace(/^'[^']*'/, "")),
  );
  return mayRun ? quoteProse(line, words, surroundings) : escapeWildcards(line, own);
}

/** Returns `line` itself unless it calls yo and the shell could not run it as meant. */
export function quoteLine(line: string, surroundings: Surroundings): string {
  const isPowerShell = surroundings.shell.name === "powershell";
  // Several lines are a paste or a script, and a last backslash asks for another.
  if (line.length > LONGEST_LINE || /[^\P{Cc}\t]/u.test(line) || line.endsWith(isPowerShell ? "`" : "\\")) return line;
  const quoted = quoteTrouble(line, surroundings);
  return isPowerShell ? keepWordsWhole(quoted, surroundings.shell) : quoted;
}
