import type { Machine } from "../system/paths.ts";
import { builtinManual, isOnlyBuiltin } from "./builtins/lookup.ts";
import { findConvention } from "./conventions.ts";
import type { Manual } from "./manual.ts";
import { loadManual } from "./pages/load.ts";
import { locatePage } from "./pages/locate.ts";
import type { Archive } from "./specs/archive.ts";
import { specManual } from "./specs/lookup.ts";

const remembered = new WeakMap<Machine, Map<string, Promise<Manual | undefined>>>();

async function specs(): Promise<Archive> {
  return (await import("./specs/embedded.ts")).embeddedSpecs;
}

/** Windows ignores the case of a program's name. */
function programName(word: string): string {
  return /.\.exe$/i.test(word) ? word.slice(0, -".exe".length).toLowerCase() : word;
}

/** The synopsis tells `git-commit`, typed as two words, from `ssh-add`, which is a program of its own. */
function isSubcommandPage({ synopsis }: Manual, words: readonly string[]): boolean {
  const typed = synopsis.split(/[^\w.+-]+/);
  // A synopsis may shorten the subcommand, as ip-neighbour does to `ip neigh`.
  const namesLast = typed.some((word) => word === words.at(-1) || (word.length > 3 && words.at(-1)?.startsWith(word)));
  return synopsis === "" || (typed.includes(words[0] ?? "") && namesLast);
}

async function subcommandPage(words: readonly string[], machine: Machine): Promise<Manual | undefined> {
  for (const separator of ["-", "_"]) {
    const page = await loadManual(words.join(separator), machine);
    if (page && isSubcommandPage(page, words)) return page;
  }
  return undefined;
}

/** Adds what the page lacks, such as the `-v` of the shell's own `printf`, marked with its source. */
function withOptionsOf(page: Manual, other: Manual): Manual {
  const known = new Set(page.options.flatMap(({ names }) => names));
  const extra = other.options
    .filter(({ names }) => !names.some((name) => known.has(name)))
    .map((option) => ({ ...option, source: other.source }));
  return { ...page, options: [...page.options, ...extra] };
}

async function search(words: readonly string[], machine: Machine): Promise<Manual | undefined> {
  const [command = "", ...path] = words;
  const builtin = builtinManual(command);
  if (builtin) {
    if (path.length > 0) return undefined;
    const page = isOnlyBuiltin(command) ? undefined : await loadManual(command, machine);
    return page ? withOptionsOf(page, builtin) : builtin;
  }
  const page = await (path.length > 0 ? subcommandPage(words, machine) : loadManual(command, machine));
  if (page && (page.options.length > 0 || (page.entries.length > 0 && !findConvention(words).inherits))) return page;
  // Only a page that lists nothing is filled in. Otherwise the spec may describe another system's program.
  const spec = await findSpec(words);
  return page && spec ? withOptionsOf(page, spec) : (page ?? spec);
}

/**
 * The manual for a command, or for a subcommand such as `["git", "commit"]`: yo's text on a builtin, else this
 * machine's page, else an embedded spec. Runs no program.
 */
export async function findManual(words: readonly string[], machine: Machine): Promise<Manual | undefined> {
  const names = words.map((word, at) => (at === 0 ? programName(word) : word));
  const results = remembered.get(machine) ?? new Map<string, Promise<Manual | undefined>>();
  const key = JSON.stringify(names);
  const result = results.get(key) ?? search(names, machine);
  remembered.set(machine, results.set(key, result));
  return result;
}

/** The embedded spec alone, whether or not this machine has a page. */
export async function findSpec(words: readonly string[]): Promise<Manual | undefined> {
  return specManual(words, await specs());
}

/** Whether a command has a manual, without parsing it. A damaged page counts, though `findManual` passes over it. */
export async function hasManual(name: string, machine: Machine): Promise<boolean> {
  const command = programName(name);
  return Boolean(builtinManual(command) ?? locatePage(command, machine)) || (await specs()).has(command);
}
