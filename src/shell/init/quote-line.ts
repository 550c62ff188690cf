// Rewrites a typed line so that a question in it reaches yo as text. docs/questions-at-the-prompt.md states the rule.
import { type Call, nextCall, startsComment } from "./calls.ts";
import { mayBeForShell, questionLength } from "./endings.ts";
import { exists, isInert, isPath } from "./files.ts";
import { asText, quoted } from "./literal.ts";
import { AS_TEXT, type InitShell } from "./shells.ts";
import type { Surroundings } from "./surroundings.ts";
import { quoteEnd, separates, type Token, tokenize, unquoted } from "./tokens.ts";
import { isElided, opensAsQuestion } from "./wording.ts";

const READS_FILES = /^(?:summarize|translate|code|doc)$/;
const OPTION = /^--?[a-z][\w.,:/+@%-]*(?:=|$)|^-[a-z]['"$]/i;
const GIVES_WORK = /^(?:<|-[hVf]|--(?:help|version|file|last)\b)/;
const VARIABLE = /^\$(?:(?:env:)?[a-z_]\w*|\{[a-z_]\w*\})$/i;
const HOLDS_OPTIONS = /^"?\$\{?(?:env:)?\w*(?:flags?|opts?|options|args)(?:\[@\])?\}?"?$/i;
const WEB_ADDRESS = /^https?:\/\/\S+$/i;

/** The words of the first command among the tokens, without its redirects. */
function ownWords(tokens: Token[], { shell }: Surroundings): Token[] {
  const end = tokens.findIndex((token, at) => separates(token) || (at > 0 && startsComment(token, shell)));
  const isTarget = (at: number): boolean =>
    Boolean(tokens[at - 1]?.isOperator && !/&[\d-]$/.test(tokens[at - 1]?.text ?? ""));
  return tokens.slice(0, end < 0 ? undefined : end).filter(({ isOperator }, at) => !isOperator && !isTarget(at));
}

/** How many tokens the option at `at` takes up; 0 if there is none. */
function optionLength(tokens: Token[], at: number, { takesValue }: Surroundings): number {
  const [token, value] = [tokens[at], tokens[at + 1]];
  if (!token || token.fault === "prose") return 0;
  if (HOLDS_OPTIONS.test(token.text)) return 1;
  if (!OPTION.test(token.text)) return 0;
  return takesValue(token.text) && value && value.fault !== "prose" && !value.isOperator ? 2 : 1;
}

/** The index of the first token after yo's options, the name of its command, and a `< file`. */
function questionStart(tokens: Token[], namedBy: string | undefined, surroundings: Surroundings): number {
  for (let [at, name] = [0, namedBy]; ; ) {
    const [token, next] = [tokens[at], tokens[at + 1]];
    const length = optionLength(tokens, at, surroundings);
    if (token?.text === "--") return at + 1;
    if (length > 0) at += length;
    else if (token && unquoted(token) === name) [at, name] = [at + 1, undefined];
    else if (token?.text === "<" && next && exists(next, surroundings.home)) at += 2;
    else return at;
  }
}

/** Whether all of a word is in quotes, apart from variables and the `\'` between two quoted parts. */
function isQuoted({ text, fault }: Token, shell: InitShell): boolean {
  if (fault || !/^(?:\$?['"]|\\')/.test(text)) return false;
  for (let at = 0; at < text.length; ) {
    if (/['"]/.test(text.charAt(at))) at = quoteEnd(text, at, shell);
    else at += /^(?:\\'|\$\w*)/.exec(text.slice(at))?.[0].length ?? -Infinity;
    if (at < 0) return false;
  }
  return true;
}

/** Whether the words of a command hold no unquoted prose, so that the line is the shell's to read. */
function hasNoProse(words: Token[], readsFiles: boolean, surroundings: Surroundings): boolean {
  const { shell, home } = surroundings;
  for (let at = 0; at < words.length; ) {
    const word = words[at] as Token;
    const { text, fault } = word;
    const expands = !fault && /^(?:\$[a-z_{(]|<\(|\()/i.test(text);
    const hasZshQualifier = shell.name === "zsh" && !fault && /^[\w./*~-]*\*[\w./*-]*\([^e+\s]+\)$/.test(text);
    const isFile =
      readsFiles &&
      (isPath(word, home) || exists(word, home) || hasZshQualifier || /^(?:\*|-|https?:[\w./%-]+)$/.test(text));
    const followsQuoted = at > 0 && (expands || isPath(word, home));
    const continues = text === (shell.name === "powershell" ? "`" : "\\");
    if (isQuoted(word, shell.name) || isFile || followsQuoted || continues || (expands && readsFiles)) at++;
    else if (at > 0 && optionLength(words, at, surroundings)) at += optionLength(words, at, surroundings);
    else return false;
  }
  return true;
}

/** `what\'s up\?`: the user, or an earlier version of yo, has escaped every symbol. */
function isEscaped(words: Token[], shell: InitShell): boolean {
  const text = words.map((word) => word.text).join(" ");
  return shell !== "powershell" && /\p{L}\\'\p{L}/u.test(text) && /^(?:[\p{L}\d _.,:/+@-]|\\[^\w\n])*$/u.test(text);
}

/** How many of the words are left when the options that yo reads after them, such as `--to French`, are taken off. */
function lengthBeforeOptions(head: Token[], words: Token[], { route }: Surroundings): number {
  const length = route([...head.map(unquoted), ...words.map(({ text }) => text)]).words;
  const options = words.slice(length);
  return length > 0 && OPTION.test(options[0]?.text ?? "") && options.every(isInert) ? length : words.length;
}

/** A role finds its files and addresses among its arguments, so each stays one of its own. */
function withFilesApart(line: string, words: Token[], role: string, { shell, home }: Surroundings): string {
  const pieces: string[] = [];
  let prose: Token[] = [];
  let isLeading = true;
  const endProse = (): void => {
    const text = asText(line, prose, prose.at(-1)?.end ?? 0, shell);
    // Bare words beside quoted ones would be quoted again when the line is recalled.
    if (prose.length > 0)
      pieces.push(/^['"\\]/.test(text) || prose.length === words.length ? text : quoted(text, shell.name));
    prose = [];
  };
  for (const [at, word] of words.entries()) {
    const touches = words[at - 1]?.end === word.start || words[at + 1]?.start === word.end;
    const mayBeSource: boolean = !touches && (isLeading || role !== "translate");
    const isFile: boolean = mayBeSource && (isPath(word, home) || (isLeading && /^"\$\w+"$/.test(word.text)));
    isLeading &&= isFile;
    if (isFile || (mayBeSource && WEB_ADDRESS.test(word.text))) {
      endProse();
      pieces.push(isFile ? word.text : quoted(word.text, shell.name));
    } else prose.push(word);
  }
  endProse();
  return pieces.join(" ");
}

/** `update && upgrade, what's the difference` starts as one of yo's commands does, and is still a question. */
function goesOnAsQuestion(tokens: Token[], own: Token[]): boolean {
  if (tokens.some(({ text }) => /^(?:\||yo|#.*|\n)$/.test(text)) || !tokens.some(({ isOperator }) => isOperator))
    return false;
  const later = tokens.filter((token) => !own.includes(token));
  return (
    later.some(({ text, fault }) => fault === "prose" && /^\p{L}+'\p{L}+$/u.test(text)) ||
    /^\w+\?$/.test(later.at(-1)?.text ?? "")
  );
}

function quoteCall(line: string, call: Call, surroundings: Surroundings): string {
  const { shell, route, isProgram } = surroundings;
  const lineEnd = line.trimEnd().length;
  const tokens = tokenize(line.slice(0, lineEnd), call.end, shell.name, "prose");
  const own = ownWords(tokens, surroundings);
  const asTyped = route(own.filter(({ text }) => !HOLDS_OPTIONS.test(text)).map(unquoted));
  const routed = !asTyped.takesText && goesOnAsQuestion(tokens, own) ? route([]) : asTyped;
  // `yo history search what's new` is no question, but the shell cannot read it either.
  if (!routed.takesText && !own.some(({ fault }) => fault === "prose")) return line;

  const start = questionStart(tokens, routed.namedBy, surroundings);
  const [head, rest] = [tokens.slice(0, start), tokens.slice(start)];
  const [first] = rest;
  // A quote that opens the question or a value asks for another line.
  if (
    !first ||
    head.some(({ fault }) => fault) ||
    (first.fault === "unclosed" && /^['"]\S/.test(first.text) && !isElided(first))
  )
    return line;
  const readsFiles = READS_FILES.test(routed.name);
  const words = ownWords(rest, surroundings);
  if (first.isOperator) {
    // With no words before it, an operator is the shell's if yo has other work: `yo fix | less`, but not `yo && or ;`.
    const hasWork =
      !/^(?:ask|explain|cmd)$/.test(routed.name) || call.isPipedInto || head.some(({ text }) => GIVES_WORK.test(text));
    const isSyntax = first.start === call.end || /^[<\n]/.test(first.text);
    if (words.length === 0 && (hasWork || isSyntax)) return line;
  } else if (hasNoProse(words, readsFiles, surroundings)) return line;

  const isCommandLine = routed.name === "explain" && (isProgram(first.text) || /[/=]/.test(first.text));
  const withoutOptions = (some: Token[]): Token[] => some.slice(0, lengthBeforeOptions(head, some, surroundings));
  const length = isCommandLine ? rest.length : questionLength(rest, withoutOptions, surroundings);
  const all = rest.slice(0, length);
  if (length === 0 || (length === 1 && VARIABLE.test(first.text)) || isEscaped(all, shell.name)) return line;
  const question = withoutOptions(all);
  const end = question.at(-1)?.end ?? lineEnd;
  const text = !routed.takesText
    ? question.map((word) => asText(line, [word], word.end, shell)).join(" ")
    : readsFiles && !head.some((token) => token.text === "--")
      ? withFilesApart(line, question, routed.name, surroundings)
      : asText(line, question, end, shell);

  const hasExpansion = question.some((word) => /^(?:"[^$"][^"]*)?\$[a-z_{(]|^!!$|^`/i.test(word.text));
  const isInDoubt = mayBeForShell(question) || (hasExpansion && !opensAsQuestion(question) && !isCommandLine);
  const notice = isInDoubt && head[0]?.text !== AS_TEXT ? ` ${AS_TEXT}` : "";
  const gap = /\s/.test(line.charAt(first.start - 1)) ? "" : " ";
  const rewritten = line.slice(0, call.end) + notice + line.slice(call.end, first.start) + gap + text;
  const after = line.slice(end);
  return rewritten + (/^[<>]/.test(after) ? " " : "") + after;
}

/** PowerShell splits `-T0.5` and `-F:x` in two, and reads `a,b` as a list. */
function keepWordsWhole(line: string, call: Call): string {
  const tokens = tokenize(line, call.end, "powershell", "shell");
  const end = tokens.findIndex((token) => separates(token) || token.fault);
  return tokens
    .slice(0, end < 0 ? undefined : end)
    .filter(({ text }) => /^-[^-].*[.:]|,/.test(text) && !/['"‘-„`$(*?[]|^[@~]/.test(text))
    .reduceRight((whole, word) => `${whole.slice(0, word.start)}'${word.text}'${whole.slice(word.end)}`, line);
}

/** The line that Enter should run. Quoting that line again changes nothing. */
export function quoteLine(typed: string, surroundings: Surroundings): string {
  const { shell } = surroundings;
  let line = typed;
  for (let call = nextCall(line, 0, shell); call; call = nextCall(line, call.end, shell)) {
    line = quoteCall(line, call, surroundings);
    if (shell.name === "powershell") line = keepWordsWhole(line, call);
  }
  return line;
}
