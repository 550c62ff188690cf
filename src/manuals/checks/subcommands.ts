import type { Word } from "../../shell/syntax.ts";
import { isListed } from "../../shell/wrappers.ts";
import type { Machine } from "../../system/paths.ts";
import { nearest } from "../../system/suggest.ts";
import type { ProgramUse } from "../annotate/annotation.ts";
import { citation } from "../manual.ts";
import { ABBREVIATING, COMPLETE_LISTS, DATED_LISTS, KNOWN_PLUGINS, USUAL_VERBS } from "./command-lists.ts";
import { pageText } from "./doubts.ts";
import { isExtension } from "./extensions.ts";
import { isVariable } from "./uses.ts";

/** Shorter words are a slip away from too many others. */
const SHORTEST_MISSPELLING = 5;

function listFor(table: Readonly<Record<string, string>>, path: string): string[] | undefined {
  return Object.hasOwn(table, path) ? table[path]?.split(/\s+/).filter(Boolean) : undefined;
}

/** The word in a subcommand's place, unless an option before it may have taken it or changed what it means. */
function strayWord(use: ProgramUse): Word | undefined {
  const [word] = use.operands;
  if (!word || isVariable(word, use) || !/^[a-z][a-z-]*$/.test(word.value)) return undefined;
  const before = use.args.slice(0, use.args.indexOf(word));
  const last = before.at(-1)?.value ?? "";
  if (before.some(({ isExpanded }) => isExpanded) || use.options.some(({ name }) => /^--?h(?:elp)?$/.test(name)))
    return undefined;
  if (use.subcommands.length > 0)
    return before.some(({ value }) => value.startsWith("-")) && !use.subcommands.at(-1)?.startsWith(last)
      ? undefined
      : word;
  const isSwitch = use.options.some(
    ({ name, option }) => name === last && option && use.manuals[0]?.source.kind === "man",
  );
  return !last.startsWith("-") || isSwitch ? word : undefined;
}

/** A warning if the line gives a program a subcommand that it does not have. */
export async function subcommandWarnings(use: ProgramUse, line: string, machine: Machine): Promise<string[]> {
  const typed = strayWord(use)?.value;
  const manual = use.manuals[use.subcommands.length];
  if (!typed || !manual || /\balias\b|\bbisect\b.*--term/.test(line)) return [];
  const path = [use.name, ...use.subcommands].join(" ");
  const isPage = manual.source.kind === "man";
  const complete = listFor(COMPLETE_LISTS, path);
  const dated = listFor(DATED_LISTS, path);
  const listed = manual.subcommands.flatMap(({ names }) => names);
  const names = [...listed, ...(complete ?? dated ?? [])];
  const isShort = isListed(ABBREVIATING, use.name) && names.some((name) => name.startsWith(typed));
  if (names.includes(typed) || isShort || (listed.length === 0 && !(complete && use.subcommands.length > 0))) return [];
  const alike = USUAL_VERBS.find((verbs) => isListed(verbs, typed))?.split(" ");
  const misspelt = typed.length < SHORTEST_MISSPELLING && !complete ? undefined : nearest(typed, names);
  if (!(complete && isPage)) {
    if (!alike && !misspelt) return [];
    if (!complete && !dated) {
      // Of any other program, only a page that asks for a command and never uses the word is evidence enough.
      const needsCommand =
        isPage && /\b(?:sub)?command\b/i.test(manual.synopsis) && !/\bfile|\bscript|\bpath/i.test(manual.synopsis);
      if (!needsCommand || new RegExp(`(?<![\\w-])${typed}`).test(await pageText(manual))) return [];
    }
  }
  const plugin = [...use.subcommands, typed].join("-");
  if (isExtension(use.name, plugin, machine)) return [];
  if (isListed(KNOWN_PLUGINS, `${use.name}-${plugin}`)) return [`${use.name}-${plugin} is not installed.`];
  const meant = alike?.find((verb) => names.includes(verb)) ?? misspelt;
  const finding = isPage ? `${citation(manual)} has no command ${typed}` : `${path} ${typed} is not in yo's notes`;
  return [`${finding}${meant ? `; the nearest is ${meant}` : ""}.`];
}
