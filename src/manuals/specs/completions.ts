import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Machine } from "../../system/paths.ts";
import { tryStat } from "../../system/stat.ts";
import type { Manual, Option } from "../manual.ts";

const MAX_BYTES = 1024 * 1024;
const MAX_LINE_LENGTH = 2000;
const DATA_FOLDERS = "/opt/homebrew/share:/usr/local/share:/usr/share";
const FISH_FOLDERS = ["fish/vendor_completions.d", "fish/completions"];
const ZSH_FOLDERS = ["zsh/site-functions", "zsh/vendor-completions"];
const FISH_WORD = /(?:'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|\\.|[^\s'"\\])+/g;
const FISH_VALUED =
  /^(?:-[frxkF]*[csolndaw]|--(?:command|(?:short|long|old)-option|condition|description|arguments|wraps))$/;
const FISH_SUBCOMMAND = /^(?!not )\w*(?:seen_subcommand_from|using_(?:sub)?command) ([\w -]+)$/;
const FISH_TOP_LEVEL = /^(?:\w*(?:use_subcommand|needs_(?:sub)?command)|not \w*seen_subcommand_from .*)$/;
/** `{-a,--all}'[text]'` or `'--depth=[text]:number'`. */
const ZSH_OPTION = /(?:\{(-[\w,=+-]+)\}['"]?|(?<=['")*])(-[\w-]+[=+-]*))\[((?:\\.|[^\]\\])+)\](:(?!:))?/g;
const NAME = /^--?\w[\w-]*$/;

function toOption(names: readonly string[], description: string, takesValue: boolean): Option[] {
  const plain = names.filter((name) => NAME.test(name));
  // Text that the shell would work out cannot be known.
  if (plain.length === 0 || !description || /^\(|\$[\w{(]/.test(description)) return [];
  return [
    { term: plain.join(", "), description, heading: "OPTIONS", names: plain, value: takesValue ? "required" : "none" },
  ];
}

function unquote(word: string): string {
  return word.replace(/'((?:\\.|[^'\\])*)'|"((?:\\.|[^"\\])*)"/g, "$1$2").replace(/\\(.)/g, "$1");
}

/** A condition that is not understood does not hold. */
function holds(condition: string, path: readonly string[]): boolean {
  return condition.split(/; and | && /).every((test) => {
    const seen = FISH_SUBCOMMAND.exec(test)?.[1]?.split(" ");
    return seen ? seen.some((word) => path.includes(word)) : path.length === 0 && FISH_TOP_LEVEL.test(test);
  });
}

/** Reads one call of https://fishshell.com/docs/current/cmds/complete.html. */
function fishOption(line: string, path: readonly string[]): Option[] {
  const words = (line.match(FISH_WORD) ?? []).map(unquote);
  const names: string[] = [];
  let description = "";
  let takesValue = false;
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (/^(?:-[fkF]*[rx][a-zF]*|--require-parameter|--exclusive)$/.test(word)) takesValue = true;
    if (!FISH_VALUED.test(word)) continue;
    const value = words.shift() ?? "";
    const letter = word.startsWith("--") ? word : word.slice(-1);
    if (/^(?:[so]|--short-option|--old-option)$/.test(letter)) names.push(`-${value.replace(/=.*/, "")}`);
    if (/^(?:l|--long-option)$/.test(letter)) names.push(`--${value}`);
    if (/^(?:d|--description)$/.test(letter)) description = value;
    if (/^(?:n|--condition)$/.test(letter) && !holds(value, path)) return [];
  }
  return toOption(names, description, takesValue);
}

/** Which subcommand a line serves is decided by code, so only a name with one meaning in the whole file is kept. */
function zshOptions(lines: readonly string[], path: readonly string[]): Option[] {
  const options = lines
    .flatMap((line) => [...line.matchAll(ZSH_OPTION)])
    .flatMap(([, several, one = "", text = "", colon]) => {
      const names = (several ?? one).split(",").map((name) => name.replace(/[=+-]+$/, ""));
      const usable = names.filter((name) => path.length === 0 || name.length > 2);
      return toOption(
        usable,
        text.replace(/'\\''/g, "'").replace(/\\(.)/g, "$1"),
        colon !== undefined && !/-(?:,|$)/.test(several ?? one),
      );
    });
  const meanings = new Map<string, Set<string>>();
  for (const { names, description } of options) {
    for (const name of names) meanings.set(name, (meanings.get(name) ?? new Set<string>()).add(description));
  }
  return options.filter(({ names }) => names.every((name) => meanings.get(name)?.size === 1));
}

function readLines(folders: readonly string[], file: string, { env }: Machine): string[] {
  const roots = (env.XDG_DATA_DIRS || DATA_FOLDERS).split(":").filter((root) => root.startsWith("/"));
  for (const path of roots.flatMap((root) => folders.map((folder) => join(root, folder, file)))) {
    const found = tryStat(path);
    if (!found?.isFile() || found.size > MAX_BYTES) continue;
    try {
      const lines = readFileSync(path, "utf8")
        .replace(/\\\r?\n/g, file.endsWith(".fish") ? " " : "\n")
        .split(/\r?\n/);
      return lines.filter((line) => line.length <= MAX_LINE_LENGTH && !/^\s*#/.test(line));
    } catch {
      // An unreadable file is as good as none.
    }
  }
  return [];
}

/** The options in this machine's fish and zsh completion files for a command. They are read as text, never run. */
export function completionManuals(words: readonly string[], machine: Machine): Manual[] {
  const [command = "", ...path] = words;
  if (!/^\w[\w.+-]*$/.test(command)) return [];
  const fish = readLines(FISH_FOLDERS, `${command}.fish`, machine)
    .filter((line) => line.startsWith("complete "))
    .flatMap((line) => fishOption(line, path));
  const zsh = zshOptions(readLines(ZSH_FOLDERS, `_${command}`, machine), path);
  const options = [...fish, ...zsh];
  if (options.length === 0) return [];
  const source = { kind: "spec", isCompletion: true } as const;
  return [
    {
      name: words.join(" "),
      source,
      summary: "",
      synopsis: "",
      description: "",
      options,
      entries: [],
      subcommands: [],
    },
  ];
}
