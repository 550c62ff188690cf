// What may come next on a line. The router reads the words, so Tab and Enter never disagree about them.
import type { Completes, Grammar, OptionSpecs } from "../../commands/spec.ts";
import type { Machine } from "../../system/paths.ts";
import { loadCommand, loadCommands, startsCommand } from "../registry.ts";
import { commandsFor, optionsOf, type Route, route, routeTo, takesText } from "../route.ts";
import { type Candidate, namesOf } from "./names.ts";

export interface Offer {
  /** The shell lists files itself. */
  kind: "words" | "files";
  /** The start of the word that stays as it is, such as `--model=`. */
  kept: string;
  candidates: Candidate[];
}

export const FILES: Offer = { kind: "files", kept: "", candidates: [] };

/** Stands for the word under the cursor, to see where the router puts it. No real argument holds a NUL. */
const PROBE = "\0";

/** Loads only the commands whose next word starts with `current`. */
async function nextCommandWords(typed: readonly string[], current: string): Promise<Candidate[]> {
  const goesOn = (path: readonly string[]): boolean =>
    Boolean(path[typed.length]?.startsWith(current)) && typed.every((word, at) => path[at] === word);
  const paths = (await loadCommands(goesOn)).flatMap(({ paths, summary }) =>
    // An alias of one word, such as `a`, would only lengthen the list.
    paths.filter((path, at) => at === 0 || path.length > 1).map((path) => ({ path, summary })),
  );
  const further = paths.filter(({ path }) => goesOn(path));
  return [...Map.groupBy(further, ({ path }) => path[typed.length] ?? "")].map(([value, group]) => ({
    value,
    help: group.length === 1 ? group[0]?.summary : group.flatMap(({ path }) => path.slice(1)).join(", "),
  }));
}

function optionNames(specs: OptionSpecs, typed: string): Candidate[] {
  return Object.entries(specs).flatMap(([name, { short, help }]) => [
    { value: `--${name}`, help },
    ...(typed === `-${short}` ? [{ value: typed, help }] : []),
  ]);
}

function argumentAt(command: Grammar, at: number): Completes | undefined {
  const last = command.arguments?.at(-1);
  const slot = command.arguments?.[at] ?? (last?.rest ? last : undefined);
  return slot?.completes ?? (takesText(command) ? "file" : undefined);
}

/** `line` is the program's name, the words before the cursor, and the one under it. */
export async function offerFor(line: readonly string[], machine: Machine): Promise<Offer> {
  const [program = "", ...before] = line.slice(0, -1);
  const current = line.at(-1) ?? "";
  const isUpdater = /(?:^|[\\/])yo-update(?:\.\w+)?$/i.test(program);
  const updater = isUpdater && (await loadCommand("update"));
  const named = await commandsFor(before);
  const routeWith = (...more: string[]): Route =>
    updater ? routeTo(updater, [...before, ...more]) : route([...before, ...more], named);
  const words = (all: Candidate[], kept = ""): Offer => ({
    kind: "words",
    kept,
    candidates: all.filter(({ value }) => (kept + value).startsWith(current)),
  });
  async function values(completes: Completes | undefined, found: Route, kept = ""): Promise<Offer> {
    if (completes === "file") return { ...FILES, kept };
    if (completes === "command") return words(await nextCommandWords(found.args, current));
    return words(completes ? await namesOf(completes, found, current.slice(kept.length), machine) : [], kept);
  }

  for (const kept of ["", /^(?:--[\w-]+=|-[a-z](?=.)=?)/i.exec(current)?.[0]]) {
    if (kept === undefined) continue;
    const probed = routeWith(kept + PROBE);
    const name = probed.options.find(({ value }) => value === PROBE)?.name;
    const spec = name ? optionsOf(probed.command)[name] : undefined;
    if (spec) return values(spec.choices ?? spec.completes, probed, kept);
  }

  const found = routeWith();
  if (current.startsWith("-") && routeWith("--help").options.length > found.options.length) {
    return words(optionNames(optionsOf(found.command), current));
  }
  const typed = [...found.path, ...found.args];
  if (!isUpdater && !before.includes("--") && startsCommand(typed))
    return words(await nextCommandWords(typed, current));
  const completes = argumentAt(found.command, found.args.length);
  // Where nothing else can follow, the options do.
  if (!found.command.arguments && current === "") return words(optionNames(optionsOf(found.command), current));
  return values(completes, found);
}
