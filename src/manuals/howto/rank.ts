import { asksForChange, onlyLooks, opposes, type Sought } from "./query.ts";
import type { Cookbook, Recipe } from "./recipe.ts";
import { termOf } from "./terms.ts";
import { SUBJECTS } from "./vocabulary.ts";

export interface Match {
  readonly recipe: Recipe;
  readonly score: number;
  /** From 0 to 1: how much of the question the recipe covers, and how closely one of its phrasings does. */
  readonly fit: number;
  /** It changes something, though the question only wants to look. */
  readonly overreaches: boolean;
}

type Indexed = Cookbook["recipes"][number];

/** The constants of BM25: https://en.wikipedia.org/wiki/Okapi_BM25 */
const SATURATION = 1.2;
const LENGTH_WEIGHT = 0.4;
const SIMILAR_WEIGHT = 0.6;
const OPTIONAL_WEIGHT = 0.4;
/** How many of BM25's best are compared with the question phrasing by phrasing. */
const SHORTLIST = 24;
const FACTORS = { common: 1.1, namedProgram: 1.1, unnamedTool: 0.85, needlessChange: 0.8 };
/** Someone who means one of these tools usually says so. */
const TOOLS = /^(?:git|docker|kubectl|npm|pip3?|tmux|psql|mysql|sqlite3|gh|helm|cargo)$/;
const SUBJECT_TERMS = new Set(SUBJECTS.map(termOf));

function postingsOf({ postings }: Cookbook, term: string): readonly number[] {
  return (Object.hasOwn(postings, term) && postings[term]) || [];
}

function rarity(book: Cookbook, term: string): number {
  // An unknown word counts as a rare one, so that a question about something else fits badly.
  const holders = postingsOf(book, term).length / 2 || 1;
  return Math.log(1 + (book.recipes.length - holders + 0.5) / (holders + 0.5));
}

/** For each recipe that has the word or a similar one, how strongly: BM25's term frequency, from 0 to 1. */
function strengths(book: Cookbook, { term, similar }: Sought, usualLength: number): Map<number, number> {
  const found = new Map<number, number>();
  for (const each of [term, ...similar]) {
    const postings = postingsOf(book, each);
    // A common word says less than the rare one that it stands for.
    const weight = each === term ? 1 : SIMILAR_WEIGHT * Math.min(1, rarity(book, each) / rarity(book, term)) ** 0.5;
    for (let at = 0; at < postings.length; at += 2) {
      const [id = 0, count = 0] = [postings[at], postings[at + 1]];
      const length = (book.recipes[id]?.length ?? 0) / usualLength;
      const strength = (weight * count) / (count + SATURATION * (1 - LENGTH_WEIGHT + LENGTH_WEIGHT * length));
      found.set(id, Math.max(strength, found.get(id) ?? 0));
    }
  }
  return found;
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0);

function presence({ term, similar }: Sought, terms: readonly string[]): number {
  return terms.includes(term) ? 1 : similar.some((each) => terms.includes(each)) ? SIMILAR_WEIGHT : 0;
}

/** The share of neighbouring words that a phrasing has in the same order: "tabs to spaces" is not "spaces to tabs". */
function order(query: readonly Sought[], terms: readonly string[]): number {
  const places = query.map(({ term }) => terms.indexOf(term));
  return (
    places.filter((place, at) => at > 0 && (places[at - 1] ?? 0) >= 0 && place > (places[at - 1] ?? 0)).length /
    query.length
  );
}

function prior(recipe: Indexed, query: readonly Sought[], isLooking: boolean): number {
  const { programs } = recipe;
  const isNamed = (program: string): boolean => query.some(({ term }) => term === program);
  const [first = ""] = programs;
  return (
    (recipe.common ? FACTORS.common : 1) *
    (programs.some(isNamed) ? FACTORS.namedProgram : TOOLS.test(first) ? FACTORS.unnamedTool : 1) *
    ((isLooking ? recipe.effect : !recipe.effect && asksForChange(query.slice(0, 1))) ? FACTORS.needlessChange : 1)
  );
}

/** The recipes that have words of the task, best first. One that destroys is left out unless the task asks for it. */
export function rankRecipes(book: Cookbook, task: string, query: readonly Sought[]): Match[] {
  const usualLength = sum(book.recipes.map(({ length }) => length)) / book.recipes.length;
  const words = query.map((word) => ({
    ...word,
    weight: rarity(book, word.term) * (word.isOptional ? OPTIONAL_WEIGHT : 1),
    strengths: strengths(book, word, usualLength),
  }));
  const totals = new Map<number, number>();
  for (const { weight, strengths } of words) {
    for (const [id, strength] of strengths) totals.set(id, (totals.get(id) ?? 0) + weight * strength);
  }
  const isLooking = onlyLooks(task, query);
  const subjects = query.filter(({ term, isOptional }) => SUBJECT_TERMS.has(term) && !isOptional);
  const saidTerms = new Map([
    ...query.flatMap(({ similar }) => similar.map((term) => [term, SIMILAR_WEIGHT] as const)),
    ...query.map(({ term }) => [term, 1] as const),
  ]);
  const shortlist = [...totals].sort((a, b) => b[1] - a[1]).slice(0, SHORTLIST);
  const matches = shortlist.flatMap(([id, total]): Match[] => {
    const recipe = book.recipes[id];
    if (!recipe) return [];
    const phrasings = recipe.phrasings.map((text) => text.split(" "));
    const known = [...phrasings.flat(), ...recipe.programs];
    const isInstalling = Boolean(recipe.apt ?? recipe.brew) && query[0]?.term === termOf("install");
    if (!isInstalling && subjects.some(({ term }) => !known.some((each) => each.startsWith(term)))) return [];
    // "Size of a file" has no verb, and must not find the recipe that sets it.
    const isAskedFor =
      asksForChange(query) ||
      query.some(
        (word) =>
          presence(
            word,
            phrasings.map(([verb = ""]) => verb),
          ) > 0,
      );
    if (recipe.effect === "destroys" && (isLooking || !isAskedFor || opposes(task, recipe.does))) return [];

    const counted = words.filter(({ isOptional, strengths }) => !isOptional || strengths.has(id));
    const whole = sum(counted.map(({ weight }) => weight));
    const covered = (terms: readonly string[]): number =>
      sum(counted.map((word) => word.weight * presence(word, terms))) / whole;
    const likeness = (terms: readonly string[]): number => {
      if (!terms.some((term) => saidTerms.has(term))) return 0;
      const precision =
        sum(terms.map((term) => rarity(book, term) * (saidTerms.get(term) ?? 0))) /
        sum(terms.map((term) => rarity(book, term)));
      return Math.sqrt(covered(terms) * precision) * (0.75 + 0.25 * order(query, terms));
    };
    const [coverage, closest] = [covered(known), Math.max(...phrasings.map(likeness))];
    const bm25 = total / sum(words.map(({ weight }) => weight));
    const score = (bm25 + 0.3 * coverage + 0.6 * closest) * prior(recipe, query, isLooking);
    return [{ recipe, score, fit: 0.6 * coverage + 0.4 * closest, overreaches: isLooking && Boolean(recipe.effect) }];
  });
  return matches.sort((a, b) => b.score - a.score);
}
