import { readFileSync } from "node:fs";
import path from "../../../.cache/cookbook.bin" with { type: "file" };
import type { Machine } from "../../system/paths.ts";
import { type Form, formFor, hasProgram } from "./forms.ts";
import { readQuery } from "./query.ts";
import { type Match, rankRecipes } from "./rank.ts";
import type { Cookbook } from "./recipe.ts";
import type { Task } from "./wording.ts";

type Found = Match & Form;

const MOST = 3;
/** A word that no recipe has is, with no "how do I", a sign of another subject. */
const UNKNOWN_WORD_MARGIN = 0.1;
const CANDIDATES = 8;
const NOT_INSTALLED = 0.92;
/** A recipe that scores far less than the best would only distract. */
const SHARE_OF_BEST = 0.6;
const LANGUAGE =
  /\b(?:python|javascript|typescript|js|java|ruby|php|rust|golang|in go|in c|kotlin|swift|perl|sql|css|react)\b|\bc(?:\+\+|#)/i;
const CONSTRUCT =
  /\b(?:(?:a|two|the) list(?! of)|lists|dict\w*|arrays?|tuples?|class(?:es)?|functions?|methods?|objects?|strings?|loops?|div|exceptions?|integers?|structs?|vectors?|promises?|components?)\b/i;
const WRITTEN_IN =
  /\b(?:in|using|with) (?:python3?|java|javascript|typescript|js|node(?:\.?js)?|ruby|php|rust|go|golang|c|c\+\+|c#|kotlin|swift|scala|haskell|lua|r|css|react|sql)(?![\w.+#-])(?! (?:files?|scripts?|projects?|sources?))/i;
const TOOLING = /\b(?:install\w*|packages?|version|virtual\w*|venv|server|pip|dependenc\w+)\b/i;

/** Whether a task is about writing a program, as "reverse a list in Python" is and "install a Python package" is not. */
export function isAboutCode(task: string): boolean {
  return (WRITTEN_IN.test(task) || (LANGUAGE.test(task) && CONSTRUCT.test(task))) && !TOOLING.test(task);
}

let book: Cookbook | undefined;

/** Up to three recipes for a task, best first, each in the form for this machine. `leastFit` is from 0 to 1. */
export function searchCookbook({ task, isExplicit }: Task, leastFit: number, machine: Machine): Found[] {
  if (isAboutCode(task)) return [];
  book ??= JSON.parse(readFileSync(path, "utf8")) as Cookbook;
  const { postings, words } = book;
  const query = readQuery(task, {
    has: (term) => Object.hasOwn(postings, term),
    words,
    similar: book.similar,
    isProgram: (word) => hasProgram(word, machine),
  });
  if (query.every(({ isOptional }) => isOptional)) return [];
  const matches = rankRecipes(book, task, query).slice(0, CANDIDATES);
  const isForeign = query.some(
    ({ term, similar, isOptional }) => !isOptional && similar.length === 0 && !Object.hasOwn(postings, term),
  );
  const needed = leastFit + (isForeign && !isExplicit ? UNKNOWN_WORD_MARGIN : 0);
  if (!matches.slice(0, MOST).some(({ fit }) => fit >= needed)) return [];
  const found = matches
    .filter(({ fit }) => fit >= leastFit * 0.8)
    .flatMap((match) => {
      const form = formFor(match.recipe, task, machine);
      return form ? [{ ...match, ...form, score: match.score * (form.isInstalled ? 1 : NOT_INSTALLED) }] : [];
    })
    .sort((a, b) => b.score - a.score);
  const least = (matches[0]?.score ?? 0) * SHARE_OF_BEST;
  return found
    .filter(({ score, command }, at) => score >= least && found.findIndex((other) => other.command === command) === at)
    .slice(0, MOST);
}
