import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Cookbook, commandsOf, programsOf } from "../../src/manuals/howto/recipe.ts";
import { contentWords, normalized, termOf, termsOf } from "../../src/manuals/howto/terms.ts";
import { SIMILAR } from "../../src/manuals/howto/vocabulary.ts";
import { writeFileAtomic } from "../../src/system/atomic-file.ts";
import { ROOT } from "../dist/project.ts";
import { chapterNames, readChapter, type Task } from "./read.ts";

const OUTPUT = join(ROOT, ".cache", "cookbook.bin");

function indexOf(tasks: readonly Task[]): Cookbook {
  const postings = new Map<string, number[]>();
  const recipes = tasks.map(({ ask, given, prints, then, ...recipe }, id) => {
    const phrasings = [recipe.does, ...ask].map(termsOf).filter((terms) => terms.length > 0);
    const programs = [...new Set(commandsOf(recipe).flatMap(programsOf).map(termOf))];
    const terms = [...phrasings.flat(), ...programs];
    for (const [term, uses] of Map.groupBy(terms, (each) => each)) {
      postings.set(term, [...(postings.get(term) ?? []), id, uses.length]);
    }
    return { ...recipe, phrasings: phrasings.map((each) => each.join(" ")), programs, length: terms.length };
  });
  const words = new Set(tasks.flatMap(({ does, ask }) => contentWords(normalized([does, ...ask].join("\n")))));
  return {
    recipes,
    postings: Object.fromEntries(postings),
    similar: SIMILAR.map((group) => group.map(termOf)),
    words: [...words],
  };
}

/** Makes the index that the executable embeds. */
export function prepareCookbook(): void {
  mkdirSync(dirname(OUTPUT), { recursive: true });
  writeFileAtomic(OUTPUT, JSON.stringify(indexOf(chapterNames().flatMap((name) => readChapter(name).task))), 0o644);
}
