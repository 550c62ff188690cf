import { GLOBAL_OPTIONS, MODEL_OPTIONS } from "../commands/options.ts";
import type { CommandSpec, OptionSpecs } from "../commands/spec.ts";
import type { Paint } from "../terminal/style.ts";
import { definitionList, wrap } from "../terminal/wrap.ts";
import { loadCommand, loadCommands } from "./registry.ts";
import { commandSynopsis, optionSynopsis } from "./synopsis.ts";

export interface Look {
  paint: Paint;
  width: number;
}

const TAGLINE = "yo answers questions in your terminal, from a model or this machine's manuals.";

function section(title: string, body: string, { paint }: Look): string {
  return body && `${paint("bold", title)}\n${body}`;
}

function listSection(title: string, rows: [string, string][], look: Look): string {
  const painted = rows.map(([term, text]): [string, string] => [look.paint("cyan", term), text]);
  return section(title, definitionList(painted, look.width), look);
}

function optionSection(title: string, specs: OptionSpecs, look: Look): string {
  const rows = Object.entries(specs).map(([name, spec]): [string, string] => [
    `${spec.short ? "" : "    "}${optionSynopsis(name, spec)}`,
    spec.help,
  ]);
  return listSection(title, rows, look);
}

function commandSection(title: string, commands: readonly CommandSpec[], look: Look): string {
  return listSection(
    title,
    commands.map((command) => [commandSynopsis(command), command.summary]),
    look,
  );
}

function exampleSection({ examples }: CommandSpec, look: Look): string {
  const lines = examples.map(([meaning, line]) => `${look.paint("dim", wrap(meaning, look.width, "  # "))}\n  ${line}`);
  return section("Examples", lines.join("\n"), look);
}

const page = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join("\n\n");

/** What a bare `yo` prints on a terminal. */
export async function shortHelp(look: Look): Promise<string> {
  const rows: [string, string][] = [
    ["yo setup", "Choose a model, and let your shell pass questions on as typed"],
    ["yo cmd <task>", "Get a checked command to run or edit"],
    ["yo fix", "Correct the command that just failed"],
    ["yo --help", "List every command and option"],
  ];
  return page(
    wrap(TAGLINE, look.width),
    exampleSection(await loadCommand("ask"), look),
    listSection("Next", rows, look),
  );
}

/** The help of the command that `words` name, or of yo as a whole. */
export async function helpText(words: readonly string[], look: Look): Promise<string> {
  const name = words.join(" ");
  const named = await loadCommands((path) => path[0] === name || path.join(" ") === name);
  const command = named.find(({ paths }) => paths.some((path) => path.join(" ") === name));
  const globals = optionSection("Options of every command", GLOBAL_OPTIONS, look);
  if (!command) {
    return page(
      wrap(TAGLINE, look.width),
      section("Usage", "  yo [options] <question...>\n  yo <command> [options]", look),
      exampleSection(await loadCommand("ask"), look),
      commandSection("Commands", await loadCommands(), look),
      optionSection("Options for asking a model", MODEL_OPTIONS, look),
      globals,
    );
  }
  const related = named.filter((other) => other !== command && other.paths[0]?.[0] === name);
  return page(
    wrap(command.summary, look.width),
    section("Usage", `  yo ${commandSynopsis(command)}`, look),
    command.details && wrap(command.details, look.width),
    exampleSection(command, look),
    commandSection("Related commands", related, look),
    optionSection("Options", command.options, look),
    globals,
  );
}
