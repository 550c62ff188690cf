import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Word } from "../../shell/syntax.ts";
import { homeFolder, type Machine } from "../../system/paths.ts";
import type { ProgramUse } from "../annotate/annotation.ts";
import { optionNames } from "../option-index.ts";
import { isInstalled } from "./mend-program.ts";
import { meantBy } from "./mend-spelling.ts";

/** A mistyped word, or the mistyped start of one such as `--colour=auto`. */
export interface Slip {
  readonly word: Word;
  readonly typed: string;
  readonly meant: string;
}

/** Anything shorter after one dash is more likely a cluster of letters. */
const SHORTEST_WORD_OPTION = "-help".length;

function isGitAlias(name: string, machine: Machine): boolean {
  const home = homeFolder(machine);
  const files = [join(home, ".gitconfig"), join(machine.env.XDG_CONFIG_HOME || join(home, ".config"), "git", "config")];
  return files.some((file) => {
    try {
      const lines = readFileSync(file, "utf8").split("\n");
      return lines.some((line) => line.split("=", 1)[0]?.trim() === name);
    } catch {
      return false;
    }
  });
}

/** The word that stands where the manual expects a subcommand, and is none. */
function strayWord({ manuals, subcommands, operands }: ProgramUse): Word | undefined {
  return manuals[subcommands.length]?.subcommands.length ? operands[0] : undefined;
}

export function subcommandSlip(program: ProgramUse, machine: Machine): Slip | undefined {
  const word = strayWord(program);
  if (!word || !/^[a-z][\w-]+$/i.test(word.value)) return undefined;
  const typed = word.value;
  const names = program.manuals.at(-1)?.subcommands.flatMap((subcommand) => subcommand.names) ?? [];
  const meant = meantBy(typed, names);
  if (!meant || existsSync(typed) || isInstalled(`${program.name}-${typed}`, machine)) return undefined;
  return program.name === "git" && isGitAlias(typed, machine) ? undefined : { word, typed, meant };
}

function optionMeantBy(typed: string, { manuals, options }: ProgramUse): string | undefined {
  const use = options.find(({ name }) => name === typed);
  if (use?.option) return undefined;
  const names = optionNames(manuals.slice(-1)).filter((name) => name.length > 2);
  if (use) return meantBy(typed, use.suggestion && use.suggestion.length > 2 ? [...names, use.suggestion] : names);
  // It was read as letters, as grep reads `-recursive`: `-r -e cursive`.
  if (typed.length < SHORTEST_WORD_OPTION) return undefined;
  if (names.includes(`-${typed}`)) return `-${typed}`;
  const hasUnknownLetter = options.some(({ name, option }) => !option && typed.includes(name.slice(1)));
  return hasUnknownLetter && typed.length > SHORTEST_WORD_OPTION ? meantBy(typed, names) : undefined;
}

export function optionSlip(program: ProgramUse): Slip | undefined {
  const { args, operands, options } = program;
  const stray = strayWord(program);
  for (const word of args) {
    // The options of an unknown subcommand are in no manual.
    if (word === stray) return undefined;
    const typed = /^--?[a-z][\w-]+(?==|$)/i.exec(word.value)?.[0];
    if (!typed || operands.includes(word) || options.some(({ value }) => value === word.value)) continue;
    const meant = optionMeantBy(typed, program);
    if (meant) return { word, typed, meant };
  }
  return undefined;
}
