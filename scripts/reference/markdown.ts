import { commandSynopsis } from "../../src/cli/synopsis.ts";
import { COMMAND_FACTS, type CommandFacts, DESCRIPTION, type Row, SYNOPSES, TABLES } from "./facts.ts";

/** Help is plain text, in which only backticks are markup. */
function prose(text: string): string {
  const parts = text.split("`").map((part, at) => (at % 2 ? part : part.replace(/[\\*<[~$]/g, "\\$&")));
  return parts.join("`");
}

const fenced = (lines: readonly string[]): string => ["```sh", ...lines, "```"].join("\n");

/** Aligned as Biome would, so that formatting leaves the page as it is. */
function table(column: string, rows: readonly Row[]): string {
  const head = [column, "Meaning"];
  const body = rows.map(([terms, meaning]) =>
    [`\`${[terms].flat().join("`, `")}\``, prose(meaning)].map((cell) => cell.replaceAll("|", "\\|")),
  );
  const widths = head.map((title, at) => Math.max(title.length, ...body.map((cells) => cells[at]?.length ?? 0)));
  return [head, widths.map((width) => "-".repeat(width)), ...body]
    .map((cells) => `| ${cells.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join(" | ")} |`)
    .join("\n");
}

function commandSection(command: CommandFacts): string[] {
  return [
    `### \`yo ${commandSynopsis(command)}\``,
    prose([`${command.summary}.`, ...command.notes].join(" ")),
    ...(command.ownOptions.length > 0 ? [table("Option", command.ownOptions)] : []),
    fenced(command.examples.flatMap(([meaning, line]) => [`# ${meaning}`, line])),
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
