// Turns a task into the terms to seek, setting the user's own names and numbers apart from the words that matter.
import { nearest } from "../../system/suggest.ts";
import { contentWords, normalized, termOf } from "./terms.ts";
import { CHANGING, LOOKING, SIMILAR, STOP_WORDS } from "./vocabulary.ts";

export interface Sought {
  readonly term: string;
  readonly similar: readonly string[];
  /** A name, a number or what one implies. It helps a recipe that has it, and is not held against the others. */
  readonly isOptional: boolean;
}

export interface Lexicon {
  has(term: string): boolean;
  all(): string[];
  isProgram(word: string): boolean;
}

const SIMILAR_TERMS = SIMILAR.map((group) => group.map(termOf));
const CHANGING_TERMS = new Set(CHANGING.map(termOf));
const LOOKING_TERMS = new Set(LOOKING.map(termOf));
const SHORTEST_TYPO = 4;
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
];
/** The word after one of these is the user's own name for something, unless the cookbook knows it. */
const NAMING =
  /^(?:named|called|word|string|text|containing|contains?|for|user|group|branch|tag|folder|directory|file|package|service|container|process|variable|(?:un)?install|kill|restart|start|stop|replace|with|to|of|is)$/;
const NAMED_KIND =
  /^(?:user|group|branch|folder|directory|file|package|service|container|process|variable|table|pod)s?$/;
const IMPLIED: Readonly<Record<string, string>> = { install: "package", uninstall: "package", kill: "process name" };

function sought(term: string, isOptional: boolean): Sought {
  return { term, isOptional, similar: SIMILAR_TERMS.filter((group) => group.includes(term)).flat() };
}

/** A slip keeps the first letter, and is one edit: more would turn words that are off topic into known ones. */
function corrected(word: string, lexicon: Lexicon): string | undefined {
  if (word.length < SHORTEST_TYPO) return undefined;
  const isSwap = (term: string): boolean => [...term].sort().join() === [...word].sort().join();
  const terms = lexicon
    .all()
    .filter((term) => term[0] === word[0] && (word.length > SHORTEST_TYPO + 1 || isSwap(term)));
  const swapped = [...word].map((letter, at) => word.slice(0, at) + word.charAt(at + 1) + letter + word.slice(at + 2));
  const stem = termOf(word);
  const near = nearest(stem, terms);
  const isOneEdit =
    near && Math.abs(near.length - stem.length) <= 1 && (stem.length < 6 || near.slice(-2) === stem.slice(-2));
  return swapped.slice(1).map(termOf).find(lexicon.has) ?? (isOneEdit ? near : undefined);
}

export function readQuery(task: string, lexicon: Lexicon): Sought[] {
  const tokens =
    normalized(task.replace(/\.(?:tar\.gz|tgz)\b/gi, " tar.gz")).match(/"[^"]*"|'[^']*'(?!\w)|[^\s,]+/g) ?? [];
  const found = tokens.flatMap((token, at): Sought[] => {
    const shape = SHAPES.find(([pattern]) => pattern.test(token));
    if (shape) return contentWords(token.replace(...shape)).map((word) => sought(termOf(word), true));
    const before = tokens[at - 1] ?? "";
    return contentWords(token).flatMap((word) => {
      const term = termOf(word);
      const own = sought(term, /^(?:named|called)$/.test(before));
      if (lexicon.has(term) || own.similar.length > 0) return [own];
      const isProgram = lexicon.isProgram(word);
      const meant = isProgram || STOP_WORDS.has(word) ? undefined : corrected(word, lexicon);
      if (meant) return [sought(meant, own.isOptional)];
      const isName = NAMING.test(before) || NAMED_KIND.test(tokens[at + 1] ?? "");
      if (!isName) return [own];
      const implied = Object.hasOwn(IMPLIED, before) ? contentWords(IMPLIED[before] ?? "") : [];
      return [sought(term, true), ...implied.map((each) => sought(termOf(each), true))];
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
  const verbs = normalized(task).replace(/\w+ed\b|\b(?:before|without|would)\b.*/g, "");
  return !contentWords(verbs).some((word) => CHANGING_TERMS.has(termOf(word)));
}
