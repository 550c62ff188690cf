import { commandSynopsis } from "../../src/cli/synopsis.ts";
import { COMMAND_FACTS, type CommandFacts, DESCRIPTION, type Row, SYNOPSES, TABLES } from "./facts.ts";

/** Left bare, roff would typeset these as look-alikes that a shell does not accept. */
const ESCAPES: Record<string, string> = {
  "\\": "\\e",
  "-": "\\-",
  "'": "\\(aq",
  '"': "\\(dq",
  "`": "\\(ga",
  "~": "\\(ti",
  "^": "\\(ha",
};

function literal(text: string): string {
  const byCode = (char: string): string => `\\[u${char.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}]`;
  return text.replace(/[\\'"`~^-]|[^ -~]/gu, (char) => ESCAPES[char] ?? byCode(char)).replace(/^\./, "\\&.");
}

const bold = (text: string): string => `\\fB${literal(text)}\\fR`;

/** Source lines stay short, as mandoc's style check wants. */
function prose(text: string): string {
  const marked = text.split("`").map((part, at) => (at % 2 ? bold(part) : literal(part)));
  const lines = marked.join("").match(/\S.{0,74}(?= |$)|\S+/g) ?? [];
  return lines.map((line) => line.replace(/^\./, "\\&.")).join("\n");
}

const sentence = (text: string): string => prose(`${text}.`);

function definitions(rows: readonly Row[]): string[] {
  return rows.flatMap(([terms, meaning]) => [".TP", [terms].flat().map(bold).join(", "), sentence(meaning)]);
}

const verbatim = (lines: readonly string[]): string[] => [".nf", ...lines, ".fi"];

function commandSection(command: CommandFacts): string[] {
  const examples = command.examples.flatMap(([meaning, line]) => [literal(`# ${meaning}`), bold(line)]);
  return [
    `.SS "${literal(`yo ${commandSynopsis(command)}`)}"`,
    sentence(command.summary),
    ...command.notes.map(prose),
    ...definitions(command.ownOptions),
    ...(examples.length > 0 ? [".PP", ".RS 2", ...verbatim(examples), ".RE"] : []),
  ];
}

export function manPage(): string {
  const lines = [
    '.\\" Written by "npm run reference". Do not edit.',
    // With no date and no version, the page changes only when a command does.
    '.TH YO 1 "" yo "User Commands"',
    ".nh",
    ".ad l",
    ".SH NAME",
    "yo, yo\\-update \\- ask anything from your terminal",
    ".SH SYNOPSIS",
    ...verbatim(SYNOPSES.map((line) => literal(line).replace(/^\S+/, "\\fB$&\\fR"))),
    ".SH DESCRIPTION",
    DESCRIPTION.map(prose).join("\n.PP\n"),
    ".SH COMMANDS",
    ...COMMAND_FACTS.flatMap(commandSection),
    ...TABLES.flatMap(({ title, rows }) => [`.SH "${title.toUpperCase()}"`, ...definitions(rows)]),
    '.SH "SEE ALSO"',
    ".BR man (1)",
  ];
  return `${lines.join("\n")}\n`;
}
