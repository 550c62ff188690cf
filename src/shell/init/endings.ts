// Finds the end of a question that is meant for the shell: a last `< file`, `> file` or pipe into a filter.
import { exists, holdsData, isInert } from "./files.ts";
import type { Surroundings } from "./surroundings.ts";
import { separates, type Token, unquoted } from "./tokens.ts";
import { closesQuestion, holdsCommandLine, isAmount, leadsIntoSymbol, mayCompare, mayQuoteCommand } from "./wording.ts";

/** Pagers, filters and clipboard programs, by how many bare words they take. With more, the words are a sentence. */
const FILTERS = [
  `less more most pager moar glow mdcat cat head tail sort uniq wc cut fold fmt column nl rev tac shuf paste base64
    expand pr fzf lolcat cowsay pbcopy wl-copy xsel clip clip.exe termux-clipboard-set set-clipboard out-host out-string
    out-null sort-object select-object measure-object convertfrom-json`,
  "grep egrep fgrep rg ag sed awk gawk jq yq tee bat batcat xclip findstr select-string sls out-file set-content",
  "tr",
].map((names) => names.split(/\s+/));

function isTarget(token: Token | undefined): token is Token {
  if (!token || !isInert(token) || isAmount(token) || closesQuestion(token)) return false;
  if (/^\/dev\/(?!null$|tty$|stderr$)/.test(unquoted(token))) return false;
  return /^(?!=)(?:[\p{L}\p{M}\d_.~/:$+@-]|\$\{\w+\}|\\.|"[^"]+"|'[^']+')+$/u.test(token.text);
}

function isFilter([program, ...args]: Token[]): boolean {
  const name = program?.text.toLowerCase() ?? "";
  const most = FILTERS.findIndex((names) => names.includes(name));
  if (most < 0 || !args.every(isInert) || args.some(closesQuestion)) return false;
  // With these options a filter writes files.
  const writes = name === "sed" ? /^-\w*i|^--in/ : /^(?:sort|shuf)$/.test(name) ? /^-\w*o|^--out/ : undefined;
  if (args.some(({ text }) => writes?.test(text))) return false;
  return args.filter(({ text }) => !/^[-+'"]|^\d+$/.test(text)).length <= most;
}

function isInput(arrow: Token | undefined, file: Token | undefined, { shell, home }: Surroundings): boolean {
  if (shell.name === "powershell" || arrow?.text !== "<" || !file) return false;
  return exists(file, home) || /^"\$\w+"$/.test(file.text);
}

/** Whether the tokens are nothing but redirects and pipes into filters or into yo. */
function isEnding(tokens: Token[], question: Token[], surroundings: Surroundings): boolean {
  const [operator, next] = tokens;
  if (!operator) return true;
  if (operator.text === "|") {
    if (next?.text === "yo") return true;
    const end = tokens.findIndex(({ isOperator }, at) => at > 0 && isOperator);
    const stage = tokens.slice(1, end < 0 ? undefined : end);
    return isFilter(stage) && isEnding(tokens.slice(stage.length + 1), [], surroundings);
  }
  const rest = tokens.slice(2);
  if (isInput(operator, next, surroundings)) return isEnding(rest, question, surroundings);
  if (!/^>>?$/.test(operator.text) || !isTarget(next)) return false;
  if (operator.text === ">" && mayCompare(question, next)) return false;
  if (operator.text === ">" && mayQuoteCommand(question) && holdsData(next, surroundings.home)) return false;
  return rest.length === 0 || (rest.length === 2 && isInput(rest[0], rest[1], surroundings));
}

/** How many of the tokens are the question and the options that trail it. The rest keep the shell's meaning. */
export function questionLength(
  tokens: Token[],
  withoutOptions: (words: Token[]) => Token[],
  surroundings: Surroundings,
): number {
  const first = tokens.findIndex(({ isOperator }) => isOperator);
  if (first < 0) return tokens.length;
  // `a->b`, `<b>bold` and `cat|head` are one word to the person who typed them.
  const standsApart = (at: number): boolean => tokens[at - 1]?.end !== tokens[at]?.start;
  const question = withoutOptions(tokens.slice(0, first));
  if (
    standsApart(first) &&
    !tokens.some(({ text }) => text === "\n") &&
    isEnding(tokens.slice(first), question, surroundings) &&
    !leadsIntoSymbol(question) &&
    !holdsCommandLine(question, surroundings.isProgram)
  ) {
    return first;
  }
  const arrow = tokens.length - 2;
  return isInput(tokens[arrow], tokens[arrow + 1], surroundings) ? arrow : tokens.length;
}

/** Whether text has an operator after which it reads as a command line does, and no longer as a question. */
export function mayBeForShell(tokens: Token[]): boolean {
  const at = tokens.findLastIndex(({ isOperator }) => isOperator);
  const [operator, next, last] = [tokens[at], tokens[at + 1], tokens.at(-1)];
  if (!operator || !last) return false;
  if (tokens.some(({ text }) => text === "\n")) return true;
  if (!next) return at > 0 && !leadsIntoSymbol(tokens.slice(0, at)) && /&/.test(operator.text);
  if (closesQuestion(last)) return false;
  return separates(operator) ? tokens.length - at <= 5 : next === last && !isAmount(next);
}
