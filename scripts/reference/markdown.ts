import { commandSynopsis } from "../../src/cli/synopsis.ts";
import { COMMAND_FACTS, type CommandFacts, DESCRIPTION, type Row, SYNOPSES, TABLES } from "./facts.ts";

/** Help is plain text, in which only backticks are markup. */
function prose(text: string): string {
  const parts = text.split("`").map((part, at) => (at % 2 ? part : part.replace(/[\\*<[~$]/g, "\\$&")));
  return parts.join("`");
}

const fenced = (lines: readonly string[]): string => ["```sh", ...lines, "```"].join("\n");

function table(column: string, rows: readonly Row[]): string {
  const row = (...cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  const body = rows.map(([terms, meaning]) => row(`\`${[terms].flat().join("`, `")}\``, prose(meaning)));
  return [row(column, "Meaning"), row("---", "---"), ...body].join("\n");
}

function commandSection(command: CommandFacts): string[] {
  return [
    `### \`yo ${commandSynopsis(command)}\``,
    prose([`${command.summary}.`, ...command.notes].join(" ")),
    ...(command.ownOptions.length > 0 ? [table("Option", command.ownOptions)] : []),
    fenced(command.examples.flatMap(([line, meaning]) => [`# ${meaning}`, line])),
  ];
}

export function markdownReference(): string {
  const blocks = [
    "# Command reference",
    "`npm run reference` writes this page and the man page, `yo.1`, from the commands' own descriptions.",
    fenced(SYNOPSES),
    ...DESCRIPTION.map(prose),
    "## Commands",
    ...COMMAND_FACTS.flatMap(commandSection),
    ...TABLES.flatMap(({ title, column, rows }) => [`## ${title}`, table(column, rows)]),
  ];
  return `${blocks.join("\n\n")}\n`;
}
