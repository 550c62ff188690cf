// A command's description as plain data. The router reads it before clipanion is loaded.
import type { ValueType } from "../config/value-types.ts";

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
  /** The numbers that it takes. An option that has a setting shares the setting's limit. */
  limit?: ValueType;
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

export type OptionValues<Specs extends OptionSpecs> = {
  -readonly [Name in keyof Specs]: ValueOfType[Specs[Name]["type"]];
};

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

/** What decides whether words are this command, and where its free text begins. */
export interface Grammar {
  /** The words that select it; the first path is the one shown in help. */
  paths: readonly (readonly string[])[];
  arguments?: readonly Argument[];
  options: OptionSpecs;
}

/** What help, Tab completion and the reference read from a command's class. */
export interface CommandSpec extends Grammar {
  summary: string;
  details?: string;
  examples: readonly (readonly [meaning: string, line: string])[];
}

/** The values of options that were not typed. */
export function defaultValues<Specs extends OptionSpecs>(specs: Specs): OptionValues<Specs> {
  const values: OptionValues<OptionSpecs> = {};
  for (const [name, { type }] of Object.entries(specs)) {
    values[name] = type === "flag" ? false : type === "count" ? 0 : type === "list" ? [] : undefined;
  }
  return values as OptionValues<Specs>;
}
