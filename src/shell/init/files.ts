import { existsSync } from "node:fs";
import { isAbsolute } from "node:path";
import type { Token } from "./tokens.ts";

const expandHome = (word: string, home: string): string => word.replace(/^~(?=\/)/, () => home);

/** Whether a word has wildcards that match no file. In doubt it is left to the shell. */
export function matchesNothing({ text, wildcards }: Token, home: string): boolean {
  if (wildcards.length === 0) return false;
  if (/[$`'"\\{(]|\*\*\/|^~[^/]/.test(text))
    return wildcards.length === 1 && wildcards[0] === text.length - 1 && text.endsWith("?");
  const pattern = expandHome(text, home);
  try {
    const matches = new Bun.Glob(pattern).scanSync({
      onlyFiles: false,
      followSymlinks: true,
      absolute: isAbsolute(pattern),
    });
    return Boolean(matches.next().done);
  } catch {
    return true;
  }
}

/** Whether a word names a file, and runs nothing in doing so. */
export function namesFile({ text, fault }: Token, home: string): boolean {
  if (fault || /[`(!;|&<>]|\$[^\w]/.test(text)) return false;
  return text.includes("$") || existsSync(expandHome(text, home).replace(/\\(?=\W)|["']/g, ""));
}
