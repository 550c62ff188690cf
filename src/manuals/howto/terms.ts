import { stemmer } from "stemmer";
import { PHRASES, SAME, STOP_WORDS } from "./vocabulary.ts";

const FIRST_OF_GROUP = new Map(
  SAME.flatMap((group) => group.map((word) => [stemmer(word), stemmer(group[0] ?? word)])),
);

/** The form in which a word is indexed and sought: the same for "removing", "removes" and "delete". */
export function termOf(word: string): string {
  // Porter's rules would give "container" the stem of "contains".
  if (/^containers?$/.test(word)) return "container";
  const stem = stemmer(word);
  return FIRST_OF_GROUP.get(stem) ?? stem;
}

export function normalized(text: string): string {
  const plain = text.toLowerCase().replaceAll("’", "'");
  return PHRASES.reduce((result, [phrase, word]) => result.replace(phrase, word), plain);
}

export function contentWords(text: string): string[] {
  return (text.match(/[\p{L}\d]+/gu) ?? []).filter((word) => !STOP_WORDS.has(word));
}

export function termsOf(text: string): string[] {
  return contentWords(normalized(text)).map(termOf);
}
