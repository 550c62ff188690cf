import { findProgram } from "../../system/find-program.ts";
import type { Machine } from "../../system/paths.ts";
import { isEverydayWord, isFunctionWord } from "./english.ts";
import { splitSentence } from "./sentence.ts";

export interface NamedProgram {
  readonly name: string;
  /** The words around it. */
  readonly before: readonly string[];
  readonly after: readonly string[];
}

/** A longer text is no short question about one program. */
const MOST_WORDS = 40;
/** "Option of sort", "using find" and "sort flag" single out a word that is otherwise plain English. */
const LEADS_TO_PROGRAM = /(?:^| )(?:use|using|(?:option|flag|switch)(?:e?s)? (?:of|for|to|in))$/i;
const FOLLOWS_PROGRAM = /^(?:option|flag|command)s?$/i;

/** The first installed program that a question names in prose. Reads no manual. */
export function namedProgram(question: string, { env }: Machine): NamedProgram | undefined {
  const words = splitSentence(question);
  if (words.length > MOST_WORDS || words.some(({ text, isCode }) => isCode && /\s/.test(text))) return undefined;
  const texts = words.map(({ text }) => text);
  for (const [at, { text: name, isCode }] of words.entries()) {
    if (!/^[a-z][a-z\d-]+$/.test(name) || isFunctionWord(name)) continue;
    const [before, after] = [texts.slice(0, at), texts.slice(at + 1)];
    const isSingledOut = isCode || LEADS_TO_PROGRAM.test(before.join(" ")) || FOLLOWS_PROGRAM.test(after[0] ?? "");
    if ((isSingledOut || !isEverydayWord(name)) && findProgram(name, env)) return { name, before, after };
  }
  return undefined;
}
