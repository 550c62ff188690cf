import { ask } from "../commands/ask.ts";
import { GLOBAL_OPTIONS } from "../commands/options.ts";
import { update } from "../commands/update.ts";
import { AS_TEXT } from "../shell/init/shells.ts";
import { ClosedPipe, messageOf, YoError } from "../system/errors.ts";
import type { Host } from "../system/host.ts";
import { VERSION } from "../system/version.ts";
import { Reporter } from "../terminal/reporter.ts";
import { checkOptions, optionValues } from "./option-values.ts";
import { COMMANDS, help } from "./registry.ts";
import { optionsOf, type Route, route, routeTo, takesText } from "./route.ts";
import { commandSynopsis } from "./synopsis.ts";

const ALL_WAS_TEXT =
  'The whole line was taken as text. For the shell to act on a part, quote the question: yo "about $NAME" > file';

async function dispatch(
  { command, path, args, options: typed, literal }: Route,
  host: Host,
  reporter: Reporter,
): Promise<number> {
  const specs = optionsOf(command);
  const options = optionValues(typed, specs);
  if (options.help) return (await help.run({ args: [...path], options, host, reporter })) ?? 0;
  checkOptions(typed, specs, ["yo", ...path, "--help"].join(" "));
  if (options.version) {
    reporter.result({ version: VERSION }, `yo ${VERSION}`);
    return 0;
  }
  if (path.length + args.length + typed.length === 0 && host.stdin.kind() === "terminal") {
    const { shortHelp } = await import("./help.ts");
    reporter.result({}, shortHelp({ paint: reporter.paint, width: host.stdout.columns() }));
    return 0;
  }
  const missing = command.arguments?.[args.length];
  if (missing && !missing.optional) {
    throw new YoError("usage", `The ${missing.name} is missing.`, `Usage: yo ${commandSynopsis(command)}`);
  }
  if (!command.arguments && args.length > 0) {
    throw new YoError("usage", `Unexpected word: ${args[0]}`, `See: yo ${path.join(" ")} --help`);
  }
  return (await command.run({ args, literal, options, host, reporter })) ?? 0;
}

function asFailure(error: unknown, { command, path, args }: Route): YoError {
  if (!(error instanceof YoError)) {
    return new YoError("internal", messageOf(error), "This is a bug in yo. Please report it, with the output of -vv.", {
      cause: error,
    });
  }
  const mayBeQuestion = error.code === "usage" && path.length === 1 && args.length > 0 && !takesText(command);
  if (!mayBeQuestion) return error;
  const hint = `${error.hint}\nIf that was a question: yo ask ${[...path, ...args].join(" ")}`;
  return new YoError(error.code, error.message, hint, { cause: error });
}

/** Runs one command line and returns its exit code. Every error ends here. */
export async function runCli(argv: readonly string[], host: Host, isUpdater: boolean): Promise<number> {
  // No question or command starts with this option, which only the completion scripts use.
  if (argv[0] === "--tab-complete") return (await import("./completion/reply.ts")).replyToTab(argv.slice(1), host);
  const isAsText = argv[0] === AS_TEXT;
  const found = isUpdater ? routeTo(update, argv) : route(argv.slice(Number(isAsText)), COMMANDS, ask);
  const { json, verbose, quiet, color } = optionValues(found.options, GLOBAL_OPTIONS);
  const reporter = new Reporter(host, { json, verbosity: verbose - quiet, color });
  try {
    if (isAsText) reporter.notice(ALL_WAS_TEXT);
    return await dispatch(found, host, reporter);
  } catch (error) {
    if (error instanceof ClosedPipe) return 0;
    const failure = asFailure(error, found);
    try {
      reporter.failure(failure);
    } catch {
      // Standard output is what failed, so JSON cannot go there.
      new Reporter(host, { json: false, verbosity: 0, color }).failure(failure);
    }
    return failure.exitCode;
  }
}
