// Turns a task into the terms to seek, setting the user's own names and numbers apart from the words that matter.
import { distance } from "fastest-levenshtein";
import { nearest } from "../../system/suggest.ts";
import { contentWords, normalized, termOf } from "./terms.ts";
import { CHANGING, LOOKING } from "./vocabulary.ts";

export interface Sought {
  readonly term: string;
  readonly similar: readonly string[];
  /** A name, a number or what one implies. It helps a recipe that has it, and is not held against the others. */
  readonly isOptional: boolean;
}

export interface Lexicon {
  has(term: string): boolean;
  words: readonly string[];
  similar: readonly (readonly string[])[];
  isProgram(word: string): boolean;
}

const CHANGING_TERMS = new Set(CHANGING.map(termOf));
const LOOKING_TERMS = new Set(LOOKING.map(termOf));
const SHORTEST_TYPO = 6;
/** What the shape of a word says of it. The first match counts. */
const SHAPES: readonly (readonly [RegExp, string])[] = [
  [/^["'`].*["'`]$/, "text"],
  [/^\w+:\/\/.*/, "url"],
  [/^[\w.-]+@[\w.-]+.*/, "remote server"],
  [/^\d+(?:\.\d+){3}.*/, "ip host"],
  [/^[\w.-]+\.(?:com|org|net|io|dev)$/, "domain host"],
  [/^(\d+)([kmgt])i?b?$/, "$1 $2b size"],
  [/^(\d+)(?:st|nd|rd|th)?$/, "$1"],
  [/^\.(\w+)$/, "$1 file"],
  [/^.+\.(?:txt|md)$/, "file"],
  [/^.+\.sh$/, "script file"],
  [/^.+\.([a-z]\w{0,4})$/, "$1 file"],
  [/^[~.]*\/.*?(\w*)$/, "$1 folder"],
  [/^\w+_\w+$/, ""],
  [/^(?:foo|bar|baz|foobar|hello|abc|xyz|[xyn])$/, "text"],
];
/** The word after one of these is the user's own name for something, unless the cookbook knows it. */
const NAMING =
  /^(?:named|called|word|string|text|containing|contains?|for|user|group|branch|tag|folder|directory|file|package|service|container|process|variable|(?:un)?install|kill|restart|start|stop|replace|with|to)$/;
const NAMED_KIND =
  /^(?:user|group|branch|folder|directory|file|package|service|container|process|variable|table|pod)s?$/;
const IMPLIED = new Map([
  ["install", ["package"]],
  ["uninstall", ["package"]],
  ["kill", ["process", "name"]],
  ["restart", ["service"]],
]);

/** A slip keeps the first letter and is one edit, or a swap in a short word. More would make any word a known one. */
function corrected(word: string, { words }: Lexicon): string | undefined {
  const letters = (text: string): string => [...text].sort().join("");
  const isSlip = (known: string): boolean =>
    known[0] === word[0] &&
    Math.abs(known.length - word.length) <= 1 &&
    ((word.length >= SHORTEST_TYPO && distance(known, word) === 1) || letters(known) === letters(word));
  const meant = nearest(word, words.filter(isSlip));
  return meant && termOf(meant);
}

export function readQuery(task: string, lexicon: Lexicon): Sought[] {
  const sought = (term: string, isOptional: boolean): Sought => ({
    term,
    isOptional,
    similar: lexicon.similar.filter((group) => group.includes(term)).flat(),
  });
  const tokens =
    normalized(task.replace(/\.(?:tar\.gz|tgz)\b/gi, " tar.gz")).match(/"[^"]*"|'[^']*'(?!\w)|[^\s,]+/g) ?? [];
  const found = tokens.flatMap((token, at): Sought[] => {
    const shape = SHAPES.find(([pattern]) => pattern.test(token));
    if (shape) return contentWords(token.replace(...shape)).map((word) => sought(termOf(word), true));
    const [before = "", after = ""] = [tokens[at - 1], tokens[at + 1]];
    return contentWords(token).flatMap((word) => {
      const term = termOf(word);
      const own = sought(term, /^(?:named|called)$/.test(before) || (after === "group" && before === "the"));
      // Whatever follows "install" is a package, even if the cookbook knows the word.
      const implied = at === tokens.length - 1 && !NAMED_KIND.test(word) ? IMPLIED.get(before) : undefined;
      if (implied) return [word, ...implied].map((each) => sought(termOf(each), true));
      if (lexicon.has(term) || own.similar.length > 0) return [own];
      const isProgram = lexicon.isProgram(word);
      const meant = isProgram ? undefined : corrected(word, lexicon);
      if (meant) return [sought(meant, own.isOptional)];
      const isName = NAMING.test(before) || NAMED_KIND.test(after) || /^(?:to|from|into)$/.test(after);
      return [isName ? sought(term, true) : own];
    });
  });
  return found.filter(({ term }, at) => found.findIndex((other) => other.term === term) === at);
}

/** Whether the words ask for a loss or a change in so many words. */
export function asksForChange(query: readonly Sought[]): boolean {
  return query.some(({ term }) => CHANGING_TERMS.has(term));
}

export function onlyLooks(task: string, query: readonly Sought[]): boolean {
  if (/^(?:what|which|who|where|when|is|are|am|does|do|did|how)\b/i.test(task)) return true;
  if (!LOOKING_TERMS.has(query[0]?.term ?? "")) return false;
  // "List deleted files" looks, and "find and delete them" does not.
  // In "what rm would delete", the program is only the subject of a rehearsal.
  const verbs = normalized(task).replace(/\w+ed\b|\b(?:before|without|(?:\w+ )?would)\b.*/g, "");
  return !contentWords(verbs).some((word) => CHANGING_TERMS.has(termOf(word)));
}

const RECOVERY = /\b(?:recover\w*|undelete|restor\w+|undo|(?:get|bring)\b.* back)\b/i;
const DELETION = /\b(?:delet|remov|eras|shred|wip)\w+|\b(?:shred|rm|lost)\b/i;
const FORBIDS_LOSS =
  /\b(?:not|without|never|avoid|prevent)\b(?: \w+){0,3} (?:delet|remov|eras|overwrit|los[ei]|discard)/;

/** Whether a task names a loss only to undo or forbid it, so that a destructive recipe that `does` this is its opposite. */
export function opposes(task: string, does: string): boolean {
  if (FORBIDS_LOSS.test(normalized(task))) return !/\b(?:keep|without)/i.test(does);
  return (/\b(?:recover|undelete)/i.test(task) || (RECOVERY.test(task) && DELETION.test(task))) && !RECOVERY.test(does);
}
