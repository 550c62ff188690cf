import type { Manual, Option } from "./manual.ts";

/** One option as typed. `option` is missing when the manual lacks it. */
export interface OptionUse {
  readonly name: string;
  readonly option?: Option;
  readonly value?: string;
}

interface Arguments {
  readonly options: OptionUse[];
  readonly operands: string[];
}

/** A page may list a name twice; the entry whose form fits the use wins. */
function findOption(manual: Manual, name: string, value?: string): Option | undefined {
  const listed = manual.options.filter((option) => option.names.includes(name));
  if (value === undefined) return listed[0];
  return (
    listed.find((option) => option.valueName === value) ?? listed.find((option) => option.value !== "none") ?? listed[0]
  );
}

function matchCluster(manual: Manual, word: string): OptionUse[] {
  const letters = [...word.slice(1)];
  const uses: OptionUse[] = [];
  for (const [at, letter] of letters.entries()) {
    const name = `-${letter}`;
    const option = findOption(manual, name);
    // `-x, --long[=WHEN]` does not say that the letter takes a value, so a known letter after it is an option.
    const takesRest =
      option?.value === "required" || (option?.value === "optional" && !findOption(manual, `-${letters[at + 1]}`));
    if (takesRest) return [...uses, { name, option, value: letters.slice(at + 1).join("") || undefined }];
    uses.push({ name, option });
  }
  return uses;
}

function matchWord(manual: Manual, word: string): OptionUse[] {
  const [, name = word, value] = /^([^=]+)=(.*)$/.exec(word) ?? [];
  const option = findOption(manual, name, value);
  if (option || word.startsWith("--")) return [{ name, option, value }];
  const cluster = matchCluster(manual, word);
  // Where options are whole words, as for find, a misspelt one must not be read as letters.
  const wordOptions = manual.options.filter(({ names }) => names.some((spelling) => /^-[a-z]{3}/.test(spelling)));
  const isWord = /^-\d+$/.test(word) || wordOptions.length * 2 > manual.options.length;
  return isWord && cluster.some((use) => !use.option) ? [{ name: word }] : cluster;
}

/** Sorts a command's arguments into options, with their values, and operands. */
export function matchArguments(manual: Manual, args: readonly string[]): Arguments {
  const options: OptionUse[] = [];
  const operands: string[] = [];
  const rest = [...args];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === "--") operands.push(...rest.splice(0));
    else if (!/^-./.test(word)) operands.push(word);
    else {
      for (const use of matchWord(manual, word)) {
        const takesNext = use.option?.value === "required" && use.value === undefined;
        options.push(takesNext ? { ...use, value: rest.shift() } : use);
      }
    }
  }
  return { options, operands };
}
