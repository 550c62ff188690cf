import type { Machine } from "../../system/paths.ts";
import { findManual } from "../find.ts";
import { citation, type Option } from "../manual.ts";
import { bestOptions } from "../questions/matching-options.ts";
import { type NamedProgram, namedProgram } from "../questions/named-program.ts";
import { termOf, termsOf } from "./terms.ts";
import { SAME } from "./vocabulary.ts";

interface OptionExample {
  readonly command: string;
  readonly description: string;
  readonly source: string;
}

/** "Make sort ignore case" names a program, though "sort" is plain English. */
const TOLD_PROGRAM = /^(?:make|get|tell|have|force) ([a-z][\w-]+) (?!of\b|from\b|in\b)/;
/** A shell is where a task is done, and its manual lists much that is no option. */
const SHELL = /^(?:(?:ba|da|z|k|c|tc)?sh|fish|pwsh)$/;
const LEAST_COVERAGE = 0.6;

export function toldProgram(task: string): string | undefined {
  return TOLD_PROGRAM.exec(task)?.[1];
}

export function programNamedIn(task: string, machine: Machine): NamedProgram | undefined {
  const named = namedProgram(task.replace(TOLD_PROGRAM, "`$1` "), machine);
  return named && !SHELL.test(named.name) ? named : undefined;
}

function asTyped({ names, value, valueName = "value" }: Option): string {
  const name = names.find((each) => each.startsWith("--")) ?? names[0] ?? "";
  return value === "required" ? `${name} ${valueName.replace(/\W+/g, "_").replace(/^_|_$/g, "").toUpperCase()}` : name;
}

/** The options that do what a task says, from the manual of the installed program that it names. */
export async function optionExamples(named: NamedProgram, machine: Machine): Promise<OptionExample[]> {
  const [next = "", ...later] = named.after;
  const subcommand = /^[a-z][a-z-]*$/.test(next) ? await findManual([named.name, next], machine) : undefined;
  const manual = subcommand ?? (await findManual([named.name], machine));
  if (!manual) return [];
  const words = [...named.before, ...(subcommand ? later : named.after)].filter((word) => !/[./]\w|^\d+$/.test(word));
  const wanted = termsOf(words.join(" ").replace(/\b(?:use|option|flag|switch)\b/g, ""));
  const coverage = ({ names, description }: Option): number => {
    const terms = termsOf(`${names} ${description}`);
    return wanted.filter((term) => terms.includes(term)).length / wanted.length;
  };
  // --no-ignore-case has all the words of "ignore case".
  const isOpposite = ({ names }: Option): boolean =>
    names.some((name) => name.startsWith("--no-")) &&
    !/\b(?:no|not|never|without|disable|skip|stop)\b|n't/.test(words.join(" "));
  const synonyms = SAME.filter(([first = ""]) => wanted.includes(termOf(first))).flat();
  return bestOptions(manual, [...words, ...synonyms])
    .filter((option) => coverage(option) >= LEAST_COVERAGE && !isOpposite(option))
    .map((option) => ({
      command: [named.name, ...(subcommand ? [next] : []), asTyped(option)].join(" "),
      description: option.description.replace(/^./, (letter) => letter.toUpperCase()).replace(/\.$/, ""),
      source: citation(manual),
    }));
}
