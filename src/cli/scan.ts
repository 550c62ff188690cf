import type { OptionSpecs } from "../commands/spec.ts";

/** An option as typed. Scanning never fails, because words with a wrong option may yet turn out to be a question. */
export interface TypedOption {
  spelling: string;
  /** Its long name, when it is a known option. */
  name?: string;
  value?: string;
}

export interface Scan {
  options: TypedOption[];
  words: string[];
  /** Whether `--` ended the options. */
  literal: boolean;
}

export function takesValue(name: string | undefined, specs: OptionSpecs): boolean {
  const type = name && specs[name]?.type;
  return type === "text" || type === "number" || type === "list";
}

/** `-`, `-5` and `- a bullet` are words. */
function isOption(arg: string): boolean {
  return /^--?[a-z][^\s=]*(=|$)/i.test(arg);
}

function longOption(arg: string, queue: string[], specs: OptionSpecs): TypedOption {
  const [, spelling = "", attached] = /^([^=]*)(?:=(.*))?$/s.exec(arg) ?? [];
  const name = Object.hasOwn(specs, spelling.slice(2)) ? spelling.slice(2) : undefined;
  return { spelling, name, value: attached ?? (takesValue(name, specs) ? queue.shift() : undefined) };
}

function shortOptions(arg: string, queue: string[], specs: OptionSpecs): TypedOption[] {
  const options: TypedOption[] = [];
  for (let at = 1; at < arg.length; at += 1) {
    const spelling = `-${arg[at]}`;
    const name = Object.keys(specs).find((long) => specs[long]?.short === arg[at]);
    if (!name) return [{ spelling: arg }];
    if (takesValue(name, specs)) {
      return [...options, { spelling, name, value: arg.slice(at + 1).replace(/^=/, "") || queue.shift() }];
    }
    options.push({ spelling, name });
  }
  return options;
}

/** Separates options from words. With `leading`, everything from the first word on is words. */
export function scan(args: readonly string[], specs: OptionSpecs, where: "leading" | "anywhere"): Scan {
  const queue = [...args];
  const options: TypedOption[] = [];
  const words: string[] = [];
  for (let arg = queue.shift(); arg !== undefined; arg = queue.shift()) {
    if (arg === "--") return { options, words: [...words, ...queue], literal: true };
    if (!isOption(arg)) {
      words.push(arg);
      if (where === "leading") break;
    } else if (arg.startsWith("--")) options.push(longOption(arg, queue, specs));
    else options.push(...shortOptions(arg, queue, specs));
  }
  return { options, words: [...words, ...queue], literal: false };
}
