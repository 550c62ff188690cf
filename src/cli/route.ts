import { GLOBAL_OPTIONS, MODEL_OPTIONS, QUESTION_WORDS } from "../commands/options.ts";
import type { Grammar, OptionSpecs } from "../commands/spec.ts";
import type { Host } from "../system/host.ts";
import { isCommandWord, type LoadedCommand, loadCommands } from "./registry.ts";
import { type Scan, scan, type TypedOption, takesValue } from "./scan.ts";

export interface Route {
  command: LoadedCommand | typeof QUESTION;
  /** The words that named the command; none for a bare question. */
  path: readonly string[];
  args: string[];
  options: TypedOption[];
  /** Those of the options that came before the command's name. */
  leadingOptions?: TypedOption[];
  /** Whether `--` came before the arguments. */
  literal?: boolean;
}

/** The grammar of `yo ask`, which words that name no command get without loading its file. */
export const QUESTION: Grammar = { paths: [["ask"]], arguments: [QUESTION_WORDS], options: MODEL_OPTIONS };

const MOST_TRAILING_WORDS = 40;

export function optionsOf(command: Grammar): OptionSpecs {
  return { ...command.options, ...GLOBAL_OPTIONS };
}

export function takesText(command: Grammar): boolean {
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
function fitsGrammar({ arguments: slots = [] }: Grammar, words: string[]): boolean {
  const last = slots.at(-1);
  return words.every((word, at) => {
    const slot = slots[at] ?? (last?.rest ? last : undefined);
    // Only the registry knows the names that `yo help` takes.
    if (slot?.completes === "command") return isCommandWord(word);
    return slot !== undefined && (slot.fits?.(word, words) ?? true);
  });
}

function tryCommand(command: LoadedCommand, path: readonly string[], after: string[]): Route | undefined {
  const specs = optionsOf(command);
  const isLine = command.arguments?.[0]?.rest === "line";
  const { options, words, literal } = takesText(command)
    ? splitText(after, specs, !isLine)
    : scan(after, specs, "anywhere");
  const args = words.slice(path.length - 1);
  const isNamed = path.slice(1).every((word, at) => words[at] === word);
  return isNamed && fitsGrammar(command, args) ? { command, path, args, options, literal } : undefined;
}

interface NamedCommand {
  command: LoadedCommand;
  path: readonly string[];
}

/** The longest path comes first. Plain loops, because the first use of `flatMap` costs start-up time. */
function startingWith(word: string | undefined, commands: readonly LoadedCommand[]): NamedCommand[] {
  const found: NamedCommand[] = [];
  for (const command of commands) {
    for (const path of command.paths) if (path[0] === word) found.push({ command, path });
  }
  return found.sort((a, b) => b.path.length - a.path.length);
}

/** For a program that is one command, where no words are ever a question. */
export function routeTo(command: LoadedCommand, argv: readonly string[]): Route {
  const { options, words } = scan(argv, optionsOf(command), "anywhere");
  return { command, path: command.paths[0] ?? [], args: words, options };
}

/** The commands that `argv` could name. Most lines name one or none. */
export function commandsFor(argv: readonly string[]): Promise<LoadedCommand[]> {
  const { options, words, literal } = scan(argv, optionsOf(QUESTION), "leading");
  // An option that no question has may take a value, and then any later word may be the first.
  const firstWords = options.every(({ name }) => name) ? words.slice(0, literal ? 0 : 1) : argv;
  return loadCommands(([first = "", second]) => firstWords.includes(first) && (!second || argv.includes(second)));
}

/** The one rule: words that fit the grammar of one of `commands` run it, and all others are a question. */
export function route(argv: readonly string[], commands: readonly LoadedCommand[]): Route {
  const everyOption: OptionSpecs = Object.assign({}, ...commands.map(({ options }) => options), optionsOf(QUESTION));
  const leading = scan(argv, everyOption, "leading");
  const [first, ...after] = leading.words;
  for (const { command, path } of leading.literal ? [] : startingWith(first, commands)) {
    const found = tryCommand(command, path, after);
    if (found) return { ...found, options: [...leading.options, ...found.options], leadingOptions: leading.options };
  }
  const { options, words } = splitText(argv, optionsOf(QUESTION), false);
  return { command: QUESTION, path: [], args: words, options };
}

/** Loads what `argv` could name, and routes it. After `-c`, words that fit a command may still be a follow-up. */
export async function routeLine(argv: readonly string[], host: Host): Promise<Route> {
  const found = route(argv, await commandsFor(argv));
  if (!found.leadingOptions?.length) return found;
  const { asFollowUp } = await import("./follow-up.ts");
  const followUp = asFollowUp(found, found.leadingOptions, host);
  return followUp ? { command: QUESTION, path: [], ...followUp } : found;
}
