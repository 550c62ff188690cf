// Tells the words of a line that name files.
import { isAbsolute } from "node:path";
import { tryStat } from "../../system/stat.ts";
import { type Token, unquoted } from "./tokens.ts";

const expandHome = (word: string, home: string): string => word.replace(/^(?:~|\$HOME)(?=[\\/])/, () => home);

/** Whether the shell would run nothing in reading the word, and would find its end where yo did. */
export function isInert({ text, fault, isOperator }: Token): boolean {
  const outsideQuotes = text.replace(/("[^"]*")|'[^']*'/g, "$1");
  return !fault && !isOperator && !/[`(!]|\$(?!\w+(?![\w[])|\{\w+\}|")|\\$/.test(outsideQuotes);
}

function matchesFiles(pattern: string): boolean {
  try {
    const options = { onlyFiles: false, followSymlinks: true, absolute: isAbsolute(pattern) };
    return !new Bun.Glob(pattern).scanSync(options).next().done;
  } catch {
    return false;
  }
}

/** Whether a word names something that exists. */
export function exists(token: Token, home: string): boolean {
  return isInert(token) && tryStat(expandHome(unquoted(token), home)) !== undefined;
}

/** Whether writing to the file that a word names would lose something. */
export function holdsData(token: Token, home: string): boolean {
  const found = tryStat(expandHome(unquoted(token), home));
  return found?.isFile() === true && found.size > 0;
}

/** Whether a word has the look of a path and needs no quotes, or is a path or pattern that finds a file. */
export function isPath(token: Token, home: string): boolean {
  const { text } = token;
  if (!isInert(token) || !/\.[\w{*]|[\w~.}"]\/|\\\w/.test(text)) return false;
  if (/^(?:~\/)?[\p{L}\d_./][\p{L}\d_./-]*$/u.test(text) || exists(token, home)) return true;
  // Matching by Bun does not show that the shell can read the pattern, so only plain ones are tried.
  const isPattern = /^(?:~\/)?(?:[\p{L}\d_./*?-]|\[[\w-]+\]|\{[\w.,-]+\})+$/u.test(text);
  return isPattern && matchesFiles(expandHome(text, home));
}
