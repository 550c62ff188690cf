import { straightenQuotes } from "./sentence.ts";

/** A question that may ask what a command line does. Only a manual can confirm that `line` is one. */
interface CommandQuestion {
  readonly line: string;
  /** The wording itself says that a command is meant, as "what does find do" does and "what is time" does not. */
  readonly isExplicit: boolean;
  /** The line was quoted whole, so none of its words is prose. */
  readonly isQuoted: boolean;
}

const MAX_QUESTION_LENGTH = 1000;
const ASKS_WHAT_IT_DOES = /^what (?:does|do|will|would) (.+) do$/i;
const WORDINGS = [
  ASKS_WHAT_IT_DOES,
  /^what (?:does|do) (.+) mean$/i,
  /^(?:what is|what's|whats) (?:the meaning of )?(.+?)(?: used for| for| doing)?$/i,
  /^how does (.+) work$/i,
  /^(?:explain|describe|meaning of) (.+)$/i,
  /^(.+) meaning$/i,
];
/** "The -z flag of tar", and "tar's -z flag". */
const OPTION_THEN_OWNER = /^(?:the )?`?(-[^\s`]+)`?(?: option| flag| switch)? (?:in|of|for) `?([\w. -]+)`?$/i;
const OWNER_THEN_OPTION = /^(?:the )?([\w. -]+?)(?:'s)? (-\S+) (?:option|flag|switch)$|^([\w. -]+)'s (-\S+)$/i;

export function parseQuestion(question: string): CommandQuestion | undefined {
  if (question.length > MAX_QUESTION_LENGTH) return undefined;
  const text = straightenQuotes(question)
    .replace(/\s+/g, " ")
    .trim()
    .replace(/(?<=\$\?)\?+$|(?<! -|\$) ?\?+$|(?<=[\w`])[.!]$/, "")
    .replace(/^(what does (?:the )?`?-\S+(?: option| flag)?) (do|mean) ((?:in|for) .+)$/i, "$1 $3 $2")
    .replace(/^(what does \W.*|what does \d.*) (do|mean) (in \w+)$/i, "$1 $3 $2");
  const subject = WORDINGS.map((wording) => wording.exec(text)?.[1]).find(Boolean);
  if (!subject) return undefined;
  const named = subject
    .replace(/^(?:the )?command (?!-)(.+)$|^the (.+) (?:command|program|utility)$/i, "$1$2")
    .replace(OPTION_THEN_OWNER, "$2 $1")
    .replace(OWNER_THEN_OPTION, "$1$3 $2$4");
  const line = named.replace(/^([`"'])((?:(?!\1).)+)\1$/, "$2");
  return { line, isExplicit: line !== subject || ASKS_WHAT_IT_DOES.test(text), isQuoted: line !== named };
}
