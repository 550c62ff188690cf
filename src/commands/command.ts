import type { Host } from "../system/host.ts";
import type { Reporter } from "../terminal/reporter.ts";

/** What Tab offers for a value: these very words, or the names of a kind of thing. */
export type Completes =
  | readonly string[]
  | "file"
  | "command"
  | "provider"
  | "model"
  | "openai-model"
  | "role"
  | "setting"
  | "setting-value"
  | "conversation";

export interface OptionSpec {
  /** `flag` is on or off, `count` counts repeats, `text` and `number` take one value, `list` collects values. */
  type: "flag" | "count" | "text" | "number" | "list";
  short?: string;
  /** The value's name in help. */
  value?: string;
  help: string;
  /** May follow text of several words, as `--to` does in `translate good morning --to French`. */
  trails?: boolean;
  choices?: readonly string[];
  /** Not needed beside `choices`. */
  completes?: Completes;
  range?: { min: number; max?: number; whole?: boolean };
}

/** Keyed by long name, without the dashes. */
export type OptionSpecs = Readonly<Record<string, OptionSpec>>;

interface ValueOfType {
  flag: boolean;
  count: number;
  text: string | undefined;
  number: number | undefined;
  list: string[];
}

export type OptionValues<Specs extends OptionSpecs> = { [Name in keyof Specs]: ValueOfType[Specs[Name]["type"]] };

export interface Argument {
  name: string;
  optional?: boolean;
  /**
   * Takes all remaining words. `text` is free text, in which dashes are not options; `words` keeps options apart. A
   * `line` is text that has options of its own, so yo's may follow it only when it is one argument with a space.
   */
  rest?: "text" | "line" | "words";
  /** Whether `word`, one of `all`, belongs here. When it does not, the line is a question. By default any word does. */
  fits?(word: string, all: readonly string[]): boolean;
  /** Free text gets files by default. */
  completes?: Completes;
}

export interface Invocation<Specs extends OptionSpecs = OptionSpecs> {
  /** The words after the command's name. */
  args: string[];
  /** Whether `--` came before them. */
  literal?: boolean;
  options: OptionValues<Specs>;
  host: Host;
  reporter: Reporter;
}

/** A command's grammar, help and action. The router, help and reference all read this one description. */
export interface Command<Specs extends OptionSpecs = OptionSpecs> {
  /** The words that select it; the first path is the one shown in help. */
  paths: readonly (readonly string[])[];
  summary: string;
  details?: string;
  examples: readonly (readonly [line: string, meaning: string])[];
  arguments?: readonly Argument[];
  options?: Specs;
  /** May return an exit code; a failure is thrown as a `YoError`. */
  run(invocation: Invocation<Specs>): Promise<number | undefined> | Promise<void>;
}

export function defineCommand<const Specs extends OptionSpecs>(command: Command<Specs>): Command<Specs> {
  return command;
}
