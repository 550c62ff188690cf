// Finds the language among the words of `yo translate`, as in "good morning to Brazilian Portuguese".
import { isLanguage } from "./languages.ts";

/** Stands between arguments while they are searched as one text. No argument can hold it. */
const GAP = "\0";
const MOST_WORDS_IN_A_NAME = 3;
const PREPOSITION = /^(?:to|into|in)$/i;
/** With a file or a pipe, these stand for it and are not text to translate. */
const POINTER = /^(?:it|(?:this|that|these|the(?: following)?)(?: (?:text|file|document|page|message)s?)?)$/i;

interface Word {
  text: string;
  start: number;
  end: number;
}

/** The name in `words`, without the punctuation that ends a sentence or leads to the text. */
function nameIn(words: readonly Word[]): string {
  return words
    .map(({ text }) => text)
    .join(" ")
    .replace(/[.,:;!?]+$/, "");
}

/** Reads all of `words` as "to French" or "from German to French". */
function readPhrase(words: readonly Word[], accepts: (name: string) => boolean): string | undefined {
  const at = words.findIndex(({ text }) => PREPOSITION.test(text));
  const name = words.slice(at + 1);
  const hasShape = at === 0 || (at > 1 && /^from$/i.test(words[0]?.text ?? ""));
  const isOneName = name.length > 0 && !name.some(({ text }) => PREPOSITION.test(text));
  if (!hasShape || !isOneName || name.length > MOST_WORDS_IN_A_NAME || !accepts(nameIn(name))) return undefined;
  if (at === 0) return nameIn(name);
  const source = nameIn(words.slice(1, at));
  return isLanguage(source) ? `${nameIn(name)}, from ${source}` : undefined;
}

function findPhrase(text: string, hasInput: boolean): { to: string; rest: string } | undefined {
  const all = Array.from(text.matchAll(/[^\s\0]+/g), ({ 0: word, index }) => ({
    text: word,
    start: index,
    end: index + word.length,
  }));
  const words = /^please[.!?]?$/i.test(all.at(-1)?.text ?? "") ? all.slice(0, -1) : all;
  const longest = Math.min(words.length, 2 * (MOST_WORDS_IN_A_NAME + 1));
  const lengths = Array.from({ length: longest }, (_, shorter) => longest - shorter);
  // A colon shows where the text starts, and that text may itself end in "in English".
  const colon = words.slice(0, longest).findIndex((word) => word.text.endsWith(":"));
  const opening = words.slice(0, colon + 1);
  const start = opening.findIndex((word) => PREPOSITION.test(word.text) || /^from$/i.test(word.text));
  const introduced = start === 0 || POINTER.test(nameIn(opening.slice(0, start)));
  const announced = introduced ? readPhrase(opening.slice(start), isLanguage) : undefined;
  if (announced) return { to: announced, rest: text.slice(opening.at(-1)?.end) };
  for (const length of lengths) {
    const to = readPhrase(words.slice(-length), isLanguage);
    if (to) return { to, rest: text.slice(0, words.at(-length)?.start) };
  }
  for (const length of lengths) {
    const to = readPhrase(words.slice(0, length), isLanguage);
    if (to) return { to, rest: text.slice(words[length - 1]?.end) };
  }
  // Where the text comes from elsewhere, "to Dothraki" can be nothing but a language.
  const to = hasInput ? readPhrase(words, (name) => /^[\p{L} -]+$/u.test(name)) : undefined;
  return to ? { to, rest: "" } : undefined;
}

/** Takes the language off the end or the start of `args`. `hasInput` says that a file or a pipe brings text. */
export function takeLanguage(args: readonly string[], hasInput: boolean): { to?: string; args: string[] } {
  const found = findPhrase(args.join(GAP), hasInput);
  if (!found) return { args: [...args] };
  const rest = found.rest
    .split(GAP)
    .map((arg) => arg.trim())
    .filter(Boolean);
  return { to: found.to, args: hasInput && POINTER.test(rest.join(" ")) ? [] : rest };
}
