import { accessSync, constants, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Token, unquoted } from "../../../shell/init/tokens.ts";
import { homeFolder } from "../../../system/paths.ts";
import { tryStat } from "../../../system/stat.ts";
import { meantBy } from "../mend-spelling.ts";
import { asWord, pathOf, type Step } from "./rule.ts";

const LARGEST_FILE = 4_000_000;

export const isFolder = (path?: string): boolean => Boolean(path && tryStat(path)?.isDirectory());
export const isFile = (path?: string): boolean => Boolean(path && tryStat(path)?.isFile());
export const isMissing = (path?: string): boolean => Boolean(path && accessError(path, constants.F_OK) === "ENOENT");
export const isDenied = (path: string, mode: number): boolean => accessError(path, mode) === "EACCES";

function accessError(path: string, mode: number): string | undefined {
  try {
    accessSync(path, mode);
    return undefined;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code;
  }
}

/** Whether a path, or the folder that it would be made in, is closed to this user. */
export function cannotWrite(path: string): boolean {
  return isMissing(path) && dirname(path) !== path ? cannotWrite(dirname(path)) : isDenied(path, constants.W_OK);
}

export function textOf(path: string): string {
  const stats = tryStat(path);
  const isReadable = stats?.isFile() && stats.size < LARGEST_FILE && !accessError(path, constants.R_OK);
  return isReadable ? readFileSync(path, "utf8") : "";
}

export function entriesOf(folder: string, recursive = false): string[] {
  try {
    return readdirSync(folder, { recursive, encoding: "utf8" });
  } catch {
    return [];
  }
}

/** `log2` is not a slip for `log1`, nor `a.c` for `a.h`: they are other things. A forgotten ending is one. */
export function nameMeantBy(typed: string, candidates: readonly string[]): string | undefined {
  const digits = (name: string): string => name.replace(/\D/g, "");
  const isSibling = (name: string): boolean => /\.\w$/.test(name) && name.slice(0, -1) === typed.slice(0, -1);
  const longer = candidates.filter((name) => name.replace(/(?:\.tar)?\.\w+$/, "") === typed);
  const near = candidates.filter((name) => digits(name) === digits(typed) && !isSibling(name));
  return longer.length === 1 ? longer[0] : meantBy(typed, near);
}

/** The word for the existing path that a missing one is a slip for. */
export function pathMeantBy(step: Step, word: Token, isWanted: (path: string) => boolean): string | undefined {
  if (!isMissing(pathOf(step, word))) return undefined;
  const start = /^(?:~\/|\/)?/.exec(word.text)?.[0] ?? "";
  let folder = start === "~/" ? homeFolder(step.machine) : start || ".";
  const parts = unquoted(word).slice(start.length).split("/");
  for (const [at, part] of parts.entries()) {
    const fits = (name: string): boolean => (at < parts.length - 1 ? isFolder : isWanted)(join(folder, name));
    const name = tryStat(join(folder, part)) ? part : nameMeantBy(part, entriesOf(folder).filter(fits));
    // Shells disagree on a backslash in quotes, and a leading dash would make an option.
    if (name === undefined || /^-|[\\\p{C}]/u.test(name)) return undefined;
    parts[at] = name;
    folder = join(folder, name);
  }
  return start + asWord(parts.join("/"));
}
