// Hands a routed line to clipanion, which checks and binds it, and runs the command.
import { type BaseContext, Cli } from "clipanion";
import { type CommandClass, type CommandContext, YoCommand } from "../commands/command.ts";
import { optionGroup } from "../commands/fields.ts";
import { YoError } from "../system/errors.ts";
import { nearest } from "../system/suggest.ts";
import { VERSION } from "../system/version.ts";
import { loadCommand } from "./registry.ts";
import { optionsOf, type Route } from "./route.ts";
import { takesValue } from "./scan.ts";
import { commandSynopsis } from "./synopsis.ts";

/** Runs in place of any command that is given `--version`. */
class VersionCommand extends YoCommand {
  async execute(): Promise<void> {
    this.context.reporter.result({ version: VERSION }, `yo ${VERSION}`);
  }
}

/** Says what is wrong with a line that clipanion rejected. Its own messages name neither the word nor the next step. */
function syntaxError({ command, path, args, options }: Route, cause: unknown): YoError {
  const specs = optionsOf(command);
  const seeHelp = `See: ${["yo", ...path, "--help"].join(" ")}`;
  const usage = (message: string, hint = seeHelp): YoError => new YoError("usage", message, hint, { cause });
  for (const { spelling, name = "", value } of options) {
    const spec = specs[name];
    if (!spec) {
      const guess = spelling.length > 2 && nearest(spelling.replace(/^-+/, ""), Object.keys(specs));
      return usage(`Unknown option ${spelling}.`, `${guess ? `Did you mean --${guess}? ` : ""}${seeHelp}`);
    }
    if (takesValue(name, specs) === (value !== undefined)) continue;
    return usage(
      value === undefined ? `${spelling} needs a value: ${spelling} ${spec.value}` : `${spelling} takes no value.`,
    );
  }
  const slots = command.arguments ?? [];
  const missing = slots[args.length];
  if (missing && !missing.optional)
    return usage(`The ${missing.name} is missing.`, `Usage: yo ${commandSynopsis(command)}`);
  return usage(`Unexpected word: ${args[slots.length] ?? args[0]}`);
}

/**
 * Clipanion rejects `-n50` and the word `-5`, so it gets each option as `--name=value`, then `--`, then the words.
 * An unknown option goes as `--unknown`: as typed, clipanion would read `--no-json` as undoing `--json`.
 */
function clipanionInput({ options }: Route, words: readonly string[]): string[] {
  const spelled = options.map(({ name = "unknown", value }) =>
    value === undefined ? `--${name}` : `--${name}=${value}`,
  );
  return [...spelled, "--", ...words];
}

async function classOf({ command }: Route): Promise<CommandClass> {
  return ("commandClass" in command ? command : await loadCommand("ask")).commandClass;
}

export async function runCommand(
  found: Route,
  context: Omit<CommandContext, keyof BaseContext | "literal" | "moreWords">,
): Promise<number> {
  const { command, args, options, literal = false } = found;
  const showsVersion = options.some(({ name }) => name === "version");
  const Base: CommandClass = showsVersion ? VersionCommand : await classOf(found);
  class Selected extends Base {
    // The router has read the command's name already.
    static override paths = [YoCommand.Default];
    override options = optionGroup(optionsOf(command), options);
  }
  const bound = showsVersion ? 0 : command.arguments?.at(-1)?.rest ? command.arguments.length : args.length;
  const input = clipanionInput(found, args.slice(0, bound));
  const cli = Cli.from<CommandContext>(Selected);
  let selected: ReturnType<typeof cli.process>;
  try {
    selected = cli.process(input, { ...context, literal, moreWords: args.slice(bound) });
  } catch (error) {
    throw error instanceof Error && error.name === "UnknownSyntaxError" ? syntaxError(found, error) : error;
  }
  return selected.validateAndExecute();
}
