// Programs that read the paths they are given, or a pipe.

import { redact } from "../../input/masking/redact.ts";
import { tryStat } from "../../system/stat.ts";
import { readLines } from "../file-text.ts";
import { type PathRule, realPath } from "../paths.ts";

interface FileProgram {
  /** Letters of the options that take no value. They may be clustered. */
  letters: string;
  /** Whole options of any other shape. */
  words?: RegExp;
  /** Letters of the options that take a value, attached or as the next word. */
  values?: Record<string, RegExp>;
  /** What its operands are. With "names" it shows names and sizes, but no file's text. */
  reads: "files" | "names" | "pipe";
  /** Options to put first. */
  added?: string[];
}

const COUNT = /^[-+]?\d+$/;
const TEXT = /^/;
const ENDS: FileProgram = { letters: "q", words: /^-\d+$/, values: { n: COUNT, c: COUNT }, reads: "files" };

export const FILE_PROGRAMS: Record<string, FileProgram> = {
  cat: { letters: "n", reads: "files" },
  head: ENDS,
  tail: ENDS,
  wc: { letters: "lwcm", reads: "files" },
  // Neither -o nor cut is listed: part of a line can be a secret without the name by which it is masked.
  grep: {
    letters: "ivEFwxcnqlhHs",
    words: /^--colou?r=(?:never|auto)$/,
    values: { e: TEXT, m: COUNT, A: COUNT, B: COUNT, C: COUNT },
    reads: "files",
  },
  // A large input fails instead of spilling into temporary files.
  sort: { letters: "nrhufbV", values: { k: /^\d[\d,.nrh]*$/, t: /^.$/ }, reads: "files", added: ["-T", "/dev/null"] },
  // Its second operand is a file to write.
  uniq: { letters: "cdui", reads: "pipe" },
  ls: { letters: "laAhtrSd1F", words: /^--colou?r=(?:never|auto)$/, reads: "names" },
  du: { letters: "shkmcxa", words: /^--max-depth=[01]$/, values: { d: /^[01]$/ }, reads: "names" },
  df: { letters: "hHkmiPTl", words: /^--total$/, reads: "names" },
};

interface Parsed {
  /** Single letters, and whole options of other shapes. */
  options: string[];
  operands: string[];
}

function parse({ letters, words, values = {} }: FileProgram, given: string[]): Parsed | undefined {
  const rest = [...given];
  const options: string[] = [];
  while (rest[0]?.startsWith("-")) {
    const word = rest.shift() ?? "";
    if (word === "--") return { options, operands: rest };
    if (words?.test(word)) {
      options.push(word);
      continue;
    }
    const [, cluster = "", letter, attached] = new RegExp(`^-([${letters}]*)(?:(.)(.*))?$`).exec(word) ?? [];
    if (letter ? !values[letter]?.test(attached || (rest.shift() ?? "")) : !cluster) return undefined;
    options.push(...cluster, ...(letter ?? ""));
  }
  // After an operand, GNU's programs take such a word as an option, and BSD's as a file.
  return rest.some((word) => word.startsWith("-")) ? undefined : { options, operands: rest };
}

/** Output is masked only after lines have been picked, when the middle of a private key looks like no secret. */
function holdsNoSecret(path: string): boolean {
  try {
    const { lines, isCut } = readLines(realPath(path) ?? path, false);
    return !isCut && redact(lines.join("\n")).count === 0;
  } catch {
    return false;
  }
}

/** The arguments to run with, if every option is listed and every path may be read. */
export function fileArguments(name: string, given: string[], rule: PathRule): string[] | undefined {
  const program = FILE_PROGRAMS[name];
  const parsed = program && parse(program, given);
  if (!program || !parsed) return undefined;
  const { options, operands } = parsed;
  // Deeper down, du would show the names in folders that may not be listed.
  if (name === "du" && !options.some((option) => /^(?:s|d|--max-depth=.)$/.test(option))) return undefined;
  const paths = name === "grep" && !options.includes("e") ? operands.slice(1) : operands;
  if (program.reads === "names" && paths.length === 0 && name !== "df") paths.push(".");
  const mayRead = (path: string): boolean => {
    if (name === "df" && path === "/") return true;
    if (program.reads === "pipe" || rule(path) !== undefined) return false;
    if (program.reads === "names") return true;
    const stats = tryStat(path);
    return !stats || (stats.isFile() && (name === "wc" || holdsNoSecret(path)));
  };
  return paths.every(mayRead) ? [...(program.added ?? []), ...given] : undefined;
}
