import { type Dirent, readdirSync, realpathSync } from "node:fs";
import { join, posix } from "node:path";
import { absolutePath } from "../system/paths.ts";
import { UnreadableFile } from "./file.ts";
import { type IgnoreRules, isIgnored, rulesAt, rulesInside } from "./gitignore.ts";
import type { Skipped } from "./skipped.ts";

const VERSION_CONTROL = [".git", ".hg", ".svn", ".jj"];

export interface Entry {
  /** Starts with the folder as the user wrote it. */
  path: string;
  /** From the folder down, with forward slashes. */
  relative: string;
  /** Whether a `.gitignore` names it. */
  isIgnored: boolean;
  type: Dirent;
}

function sortedEntries(folder: string): Dirent[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !VERSION_CONTROL.includes(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** All below `root` but folders, in order of name. Links are not followed, so there can be no loop. */
export function* walk(root: string, enters: (folder: Entry) => boolean, skipped: Skipped): Generator<Entry> {
  const realRoot = realpathSync(absolutePath(root));
  function* below(parent: string, rules: IgnoreRules): Generator<Entry> {
    let types: Dirent[] = [];
    try {
      types = sortedEntries(join(realRoot, parent));
    } catch (error) {
      if (!parent) throw new UnreadableFile(root, error);
      skipped.add("unreadable", join(root, parent));
    }
    for (const type of types) {
      const relative = posix.join(parent, type.name);
      const name = type.isDirectory() ? `${type.name}/` : type.name;
      const entry = { path: join(root, relative), relative, isIgnored: isIgnored(name, rules), type };
      if (!type.isDirectory()) yield entry;
      else if (enters(entry)) yield* below(relative, rulesInside(join(realRoot, relative), rules));
    }
  }
  yield* below("", rulesAt(realRoot));
}
