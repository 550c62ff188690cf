import type { Command, OptionSpecs } from "../commands/command.ts";
import { GLOBAL_OPTIONS } from "../commands/options.ts";
import { type Scan, scan, type TypedOption, takesValue } from "./scan.ts";

export interface Route {
  command: Command;
  /** The words that named the command; none for a bare question. */
  path: readonly string[];
  args: string[];
  options: TypedOption[];
  /** Whether `--` came before the arguments. */
  literal?: boolean;
}

const MOST_TRAILING_WORDS = 40;

export function optionsOf(command: Command): OptionSpecs {
  return { ...command.options, ...GLOBAL_OPTIONS };
}

export function takesText(command: Command): boolean {
  const rest = command.arguments?.[0]?.rest;
  return rest === "text" || rest === "line";
}

/** Takes from the end of the words the longest run of yo's options that holds one which trails. */
function splitTrailing(leading: Scan, specs: OptionSpecs): Scan {
  const trails = ({ name }: TypedOption): boolean => Boolean(name && specs[name]?.trails);
  if (!Object.values(specs).some((spec) => spec.trails) || leading.options.some(trails)) return leading;
  for (let at = Math.max(1, leading.words.length - MOST_TRAILING_WORDS); at < leading.words.length; at++) {
    const { options, words, literal } = scan(leading.words.slice(at), specs, "anywhere");
    if (words.length > 0 || literal || !options.every(({ name }) => name) || !options.some(trails)) continue;
    return { options: [...leading.options, ...options], words: leading.words.slice(0, at), literal };
  }
  return leading;
}

/**
 * Splits free text from its options. They go before the first word, or after text that is one argument, if that holds
 * a space or its command was named. In the second case `ls -la` is still text, because yo has no such options.
 */
function splitText(args: readonly string[], specs: OptionSpecs, named: boolean): Scan {
  const leading = scan(args, specs, "leading");
  const [first = "", ...after] = leading.words;
  const quoted = /\s/.test(first);
  if (leading.literal || !(quoted || named)) return leading;
  const trailing = scan(after, specs, "anywhere");
  const areOurs = trailing.options.every(
    ({ name, value }) => name && takesValue(name, specs) === (value !== undefined),
  );
  if (trailing.words.length > 0 || trailing.literal || !(quoted || areOurs)) return splitTrailing(leading, specs);
  return { options: [...leading.options, ...trailing.options], words: [first], literal: false };
}

/** Too few words still fit: that is a mistake in using the command, not a question. */
function fitsGrammar({ arguments: slots = [] }: Command, words: string[]): boolean {
  const last = slots.at(-1);
  return words.every((word, at) => {
    const slot = slots[at] ?? (last?.rest ? last : undefined);
    return slot !== undefined && (slot.fits?.(word, words) ?? true);
  });
}

function tryCommand(command: Command, path: readonly string[], after: string[]): Route | undefined {
  const specs = optionsOf(command);
  const isLine = command.arguments?.[0]?.rest === "line";
  const { options, words, literal } = takesText(command)
    ? splitText(after, specs, !isLine)
    : scan(after, specs, "anywhere");
  const args = words.slice(path.length - 1);
  const isNamed = path.slice(1).every((word, at) => words[at] === word);
  return isNamed && fitsGrammar(command, args) ? { command, path, args, options, literal } : undefined;
}

type NamedCommand = Pick<Route, "command" | "path">;

/** The longest path comes first. Plain loops, because the first use of `flatMap` costs start-up time. */
function startingWith(word: string | undefined, commands: readonly Command[]): NamedCommand[] {
  const found: NamedCommand[] = [];
  for (const command of commands) {
    for (const path of command.paths) if (path[0] === word) found.push({ command, path });
  }
  return found.sort((a, b) => b.path.length - a.path.length);
}

/** For a program that is one command, where no words are ever a question. */
export function routeTo(command: Command, argv: readonly string[]): Route {
  const { options, words } = scan(argv, optionsOf(command), "anywhere");
  return { command, path: command.paths[0] ?? [], args: words, options };
}

/** The one rule: words that fit a command's grammar run it, and all others go to `question`. */
export function route(argv: readonly string[], commands: readonly Command[], question: Command): Route {
  const everyOption: OptionSpecs = Object.assign(
    {},
    ...commands.map((command) => command.options),
    optionsOf(question),
  );
  const leading = scan(argv, everyOption, "leading");
  const [first, ...after] = leading.words;
  for (const { command, path } of leading.literal ? [] : startingWith(first, commands)) {
    const found = tryCommand(command, path, after);
    if (found) return { ...found, options: [...leading.options, ...found.options] };
  }
  const { options, words } = splitText(argv, optionsOf(question), false);
  return { command: question, path: [], args: words, options };
}
