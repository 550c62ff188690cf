import type { Machine } from "../../system/paths.ts";
import { findSpec } from "../find.ts";
import type { Manual, Option } from "../manual.ts";
import { isOnlyNamed } from "../option-index.ts";
import { completionManuals } from "../specs/completions.ts";
import type { Grammar } from "./arguments.ts";

/** A letter may mean something else in another system's program, so the page must show the same long name too. */
function borrow(option: Option, page: Manual, others: readonly Manual[]): Option {
  const shown = new Set([...option.names, ...page.synopsis.split(/[^\w-]+/)]);
  for (const { options, source } of others) {
    const same = options.find(
      ({ names }) =>
        names.some((name) => option.names.includes(name)) && names.some((name) => name.length > 2 && shown.has(name)),
    );
    if (same?.description) return { ...option, description: same.description, source };
  }
  return option;
}

/** A page keeps its list of options and gains only descriptions. A spec gains the options of completion files. */
export async function fillGaps(words: readonly string[], grammar: Grammar, machine: Machine): Promise<Manual[]> {
  const completions = completionManuals(words, machine);
  const spec = await findSpec(words);
  const others = spec ? [spec, ...completions] : completions;
  const described = grammar.manuals.map((manual) => {
    const options = manual.options.map((option) => (isOnlyNamed(option) ? borrow(option, manual, others) : option));
    return { ...manual, options };
  });
  return grammar.isComplete ? described : [...described, ...completions];
}
