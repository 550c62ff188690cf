import { type BaseContext, Command } from "clipanion";
import type { LiveShell } from "../shell/init/shells.ts";
import type { Host } from "../system/host.ts";
import type { Reporter } from "../terminal/reporter.ts";
import type { Argument, CommandSpec, OptionSpecs } from "./spec.ts";

/** Commands use `host` and `reporter`. The streams of clipanion's own context are not set in the executable. */
export interface CommandContext extends BaseContext {
  host: Host;
  reporter: Reporter;
  /** Whether `--` came before the arguments. */
  literal: boolean;
  /** The words of a `restArgument` after its first. */
  moreWords: readonly string[];
  /** These two are handed in because they need the router, which knows every command. */
  showHelp(words: readonly string[]): Promise<void>;
  quoteTypedLine(line: string, shell: LiveShell): Promise<string>;
}

/** Until clipanion fills in a field, the field holds its description. */
export interface DescribedField {
  argument?: Argument;
  options?: OptionSpecs;
}

/** The base of every command. `execute` may return an exit code, and throws a failure as a `YoError`. */
export abstract class YoCommand extends Command<CommandContext> {
  options: object = {};

  static describe(this: CommandClass): CommandSpec {
    // biome-ignore lint/complexity/noThisInStatic: `this` is the subclass, whose description is wanted.
    const [{ paths = [], usage = {} }, command] = [this, new this()];
    const fields: (DescribedField | undefined)[] = Object.values(command);
    const slots = fields.map((field) => field?.argument).filter((slot) => slot !== undefined);
    return {
      paths,
      summary: usage.description ?? "",
      details: usage.details,
      examples: usage.examples ?? [],
      arguments: slots.length > 0 ? slots : undefined,
      options: fields.find((field) => field?.options)?.options ?? {},
    };
  }
}

export type CommandClass = Pick<typeof YoCommand, "paths" | "usage" | "describe"> &
  (new () => YoCommand & { execute(): Promise<number | undefined> | Promise<void> });
