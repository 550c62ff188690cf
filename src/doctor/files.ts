import { readFileSync, realpathSync, statSync } from "node:fs";
import { sep } from "node:path";
import { singleQuoted } from "../shell/single-quoted.ts";
import { decodeText } from "../system/decode.ts";
import { homeFolder, type Machine } from "../system/paths.ts";

const LARGEST_SCRIPT = 1024 * 1024;

/** Empty for anything but a small regular file: a pipe would block, and an executable is huge. */
export function readScript(path: string): string {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size <= LARGEST_SCRIPT ? decodeText(readFileSync(path)) : "";
  } catch {
    return "";
  }
}

export function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

export const isInside = (path: string, folder: string): boolean => path.startsWith(folder + sep);

/** The path with `~` for the home folder. */
export function shortPath(path: string, machine: Machine): string {
  const home = homeFolder(machine);
  return machine.platform !== "win32" && isInside(path, home) ? `~${path.slice(home.length)}` : path;
}

/** The path as one word of a command that the user may paste. */
export function pathAsWord(path: string, machine: Machine): string {
  const short = shortPath(path, machine);
  return /^[\w~/.+@-]+$/.test(short) ? short : singleQuoted(path);
}
