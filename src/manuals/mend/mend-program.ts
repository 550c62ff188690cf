import { readdirSync } from "node:fs";
import { delimiter, isAbsolute } from "node:path";
import type { Machine } from "../../system/paths.ts";
import { builtinNames } from "../builtins/lookup.ts";
import { hasManual } from "../find.ts";
import { isSwap, meantBy } from "./mend-spelling.ts";

export const WELL_KNOWN = new Set(
  `apt awk bash brew cargo cat cd chmod chown clear code cp curl cut date df diff docker du echo exit export find gcc git
  go grep gzip head history htop java kill kubectl less ln ls make man mkdir more mv nano node npm npx ping pip pip3 pnpm
  ps pwd python python3 rm rsync ruby scp sed sort source ssh sudo systemctl tail tar tmux top touch tree uniq unzip vi
  vim wc wget which xargs yarn zip`.split(/\s+/),
);
/** sudo looks here too, though the user's own PATH may not. */
const ADMIN_FOLDERS = ["/usr/local/sbin", "/usr/sbin", "/sbin"];
const SHORT_NAME = 4;

export function isInstalled(name: string, { env }: Machine): boolean {
  const PATH = [env.PATH ?? "", ...ADMIN_FOLDERS].join(delimiter);
  return builtinNames().includes(name) || Bun.which(name, { PATH }) !== null;
}

function namesIn(folder: string, { platform }: Machine): string[] {
  try {
    const files = readdirSync(folder);
    return platform === "win32" ? files.map((file) => file.replace(/\.(?:exe|com|bat|cmd)$/i, "")) : files;
  } catch {
    return [];
  }
}

/** The program or builtin that `typed`, which is not installed, is a slip for. */
export async function programMeantBy(typed: string, asAdmin: boolean, machine: Machine): Promise<string | undefined> {
  const folders = [...(machine.env.PATH ?? "").split(delimiter), ...(asAdmin ? ADMIN_FOLDERS : [])];
  const names = [...builtinNames(), ...folders.filter(isAbsolute).flatMap((folder) => namesIn(folder, machine))];
  // `htop` is a program to install, and no slip for `top`.
  const isReal = WELL_KNOWN.has(typed) || (await hasManual(typed, machine));
  const isBelievable = (name: string): boolean => {
    if (isReal) return WELL_KNOWN.has(name) && (name === `${typed}3` || isSwap(typed, name));
    return typed.length > SHORT_NAME || WELL_KNOWN.has(name) || (typed.length > 2 && isSwap(typed, name));
  };
  const near = names.filter((name) => isBelievable(name) && meantBy(typed, [name]) && isInstalled(name, machine));
  return meantBy(typed, near, WELL_KNOWN);
}
