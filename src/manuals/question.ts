/** A question that may be about a command line. Only a manual can confirm that `command` is one. */
export interface CommandQuestion {
  readonly command: string;
  readonly args: readonly string[];
  /** The wording itself says that a command is meant, as "what does find do" does and "what is time" does not. */
  readonly isExplicit: boolean;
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

/** Splits at spaces outside quotes, and drops the quotes. */
function splitWords(line: string): string[] {
  const words = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

export function parseQuestion(question: string): CommandQuestion | undefined {
  if (question.length > MAX_QUESTION_LENGTH) return undefined;
  const text = question
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/\s+/g, " ")
    .trim()
    .replace(/(?<! -) ?\?+$|(?<=\w)[.!]$/, "");
  const subject = WORDINGS.map((wording) => wording.exec(text)?.[1]).find(Boolean);
  if (!subject) return undefined;
  const line = subject
    .replace(/^(?:the )?command (?!-)(.+)$|^the (.+) (?:command|program|utility)$/i, "$1$2")
    .replace(/^(?:the )?(-\S+)(?: option| flag)? (?:in|of|for) (\S+)$/i, "$2 $1")
    .replace(/^([`"'])(.+)\1$/, "$2");
  const [command, ...args] = splitWords(line);
  if (!command) return undefined;
  return { command, args, isExplicit: line !== subject || ASKS_WHAT_IT_DOES.test(text) };
}
