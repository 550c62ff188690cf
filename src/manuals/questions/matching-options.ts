import type { Machine } from "../../system/paths.ts";
import { brief } from "../brief.ts";
import { findManual } from "../find.ts";
import type { Manual, Option } from "../manual.ts";
import { isFunctionWord } from "./english.ts";
import { type Excerpts, excerptsOf } from "./excerpts.ts";
import type { NamedProgram } from "./named-program.ts";

const MOST_ENTRIES = 3;
/** An entry that matches far less than the best one would only mislead. */
const SHARE_OF_BEST = 0.6;
/** The usual constants of BM25: https://en.wikipedia.org/wiki/Okapi_BM25 */
const SATURATION = 1.2;
const LENGTH_WEIGHT = 0.75;
const LATER_SENTENCES = /(?<=.{30}\.) [A-Z].*/;
const ASKING_WORD = /^(?:use|using|switch|command|make|makes|get|tell)$/;

/** Crude, but the same for "ignores", "ignoring" and "ignore". */
function stems(text: string): string[] {
  const words = text.toLowerCase().match(/[a-z][a-z\d]+/g) ?? [];
  return words
    .filter((word) => !isFunctionWord(word) && !ASKING_WORD.test(word))
    .map((word) => word.replace(/(?<=..)(?:ies|ied|ing|es|ed|(?<!s)s|e|y)$/, "").replace(/(.)\1$/, "$1"));
}

/** The options whose entries best match the words, by BM25. */
export function bestOptions({ options }: Manual, words: readonly string[]): Option[] {
  // A name says more of an option than a word of its description, so it counts twice.
  const entries = options.map(({ names, description }) => stems(`${names} ${names} ${brief(description)}`));
  const usualLength = entries.flat().length / entries.length;
  // A file's name says nothing about the option that is wanted.
  const wanted = stems(words.filter((word) => !/[./]\w/.test(word)).join(" "));
  const weights = [...new Set(wanted)].map((stem) => {
    const holders = entries.filter((entry) => entry.includes(stem)).length;
    return { stem, rarity: Math.log(1 + (entries.length - holders + 0.5) / (holders + 0.5)) };
  });
  const scoreOf = (entry: readonly string[]): number =>
    weights.reduce((sum, { stem, rarity }) => {
      const count = entry.filter((other) => other === stem).length;
      const damping = SATURATION * (1 - LENGTH_WEIGHT + (LENGTH_WEIGHT * entry.length) / usualLength);
      return sum + (rarity * count) / (count + damping);
    }, 0);
  const ranked = options
    .map((option, at) => ({ option, score: scoreOf(entries[at] ?? []) }))
    .sort((a, b) => b.score - a.score);
  const least = (ranked[0]?.score ?? 0) * SHARE_OF_BEST;
  return ranked
    .filter(({ score }) => score > 0 && score >= least)
    .slice(0, MOST_ENTRIES)
    .map(({ option }) => ({ ...option, description: brief(option.description).replace(LATER_SENTENCES, "") }));
}

/** For "which grep option ignores case": the few entries of the program's manual that match the other words. */
export async function matchingExcerpts(
  { name, before, after }: NamedProgram,
  machine: Machine,
): Promise<Excerpts | undefined> {
  const [next = "", ...later] = after;
  const subcommand = /^[a-z][a-z-]*$/.test(next) ? await findManual([name, next], machine) : undefined;
  const manual = subcommand ?? (await findManual([name], machine));
  // The options of `git` itself say nothing about the work of its subcommands.
  if (!manual || (!subcommand && manual.subcommands.length > 0)) return undefined;
  const options = bestOptions(manual, [...before, ...(subcommand ? later : after)]);
  return options.length > 0 ? excerptsOf(manual, options) : undefined;
}
