import { expect, test } from "vitest";
import { parseManual } from "./parse.ts";

const read = (...lines) => parseManual(lines.join("\n"), { name: "zork", source: { kind: "spec" } });
const forms = (manual) => manual.options.map(({ names, value }) => `${names.join(" ")}: ${value}`);

test.each([
  ["stacked tags", ".TP\n-a\n.PD 0\n.TP\n--all\n.PD\nTake all."],
  ["a paragraph with an indented body", ".sp\n\\fB-a\\fP, \\fB--all\\fP\n.RS 4\nTake all.\n.RE"],
  ["a paragraph after a blank line", "Some prose.\n.br\nMore.\n\n-a, --all\n.RS 4\nTake all.\n.RE"],
  ["a tab-indented body", ".PP\n-a, --all\n\tTake all."],
  ["a subsection", ".SS -a, --all\n.PP\nTake all.\n.SS Other\nProse."],
  ["a table", ".TS\ntab(@);\nl l l.\n-a@--all@Take all.\n.TE\nProse."],
  ["a table with text blocks", ".TS\nl l.\n-a, --all\tT{\nTake all.\nT}\n.TE"],
  ["a bullet with a body", ".IP \\(bu 4\n-a/--all:\n.IP\nTake all."],
  ["a bullet on one line", ".IP \\(bu 4\n-a, --all: Take all."],
])("reads options written as %s", (_, body) => {
  expect(read(".SH OPTIONS", body).options).toMatchObject([{ names: ["-a", "--all"], description: "Take all." }]);
});

test("a list or table inside an option stays its text", () => {
  const manual = read(".SH OPTIONS", ".TP", "-a", "All.", ".IP \\(bu", "-b: no", ".TS", "l l.", "-c\tno", ".TE");
  expect(manual.options).toMatchObject([{ names: ["-a"], description: "All.\n-b: no\n-c no" }]);
});

test.each([
  ["-<n>, -n <n>", ["-n: required", "-<n>: none"]],
  ["-C NUM, -NUM", ["-C: required", "-NUM: none"]],
  ["-#", ["-#: none"]],
  ["-1 ... -3", ["-1 -2 -3: none"]],
  ["--depth=<n>, --no-depth", ["--depth: required", "--no-depth: none"]],
  ["-a, --all=false", ["-a --all: optional"]],
])("reads the tag %s", (tag, expected) => {
  expect(forms(read(".SH OPTIONS", ".TP", tag, "Text."))).toEqual(expected);
});

test("operators and dashless options are entries", () => {
  const manual = read(".SH OPTIONS", '.IP "one -o two"', "Or.", ".TP", ".B x", "Lift.");
  expect(manual.entries.map(({ term }) => term)).toEqual(["one -o two", "x"]);
});

test.each([
  ["tags", ".SH COMMANDS\n.TP\ndig [DEPTH]\nMake a hole.\n.RS\n.TP\ndeep\nA value.\n.RE"],
  ["page references", ".SH MAIN COMMANDS\n.PP\nzork-dig(1)\n.RS 4\nMake a hole.\n.RE"],
  ["subsections", ".SH COMMANDS\n.SS zork dig\nMake a hole."],
  ["objects", ".SH SYNTAX\n.SS OBJECT\n.TP\ndig\n- Make a hole."],
])("lists subcommands from %s", (_, page) => {
  expect(read(page).subcommands).toEqual([{ names: ["dig"], summary: "Make a hole." }]);
});

test("lists subcommands that the synopsis offers, but not other tagged words", () => {
  const entries = ".SH DESCRIPTION\n.TP\ndig\nA.\n.TP\nfill, cover\nB.\n.TP\nlook\nC.";
  const names = (page) => read(page).subcommands.flatMap((subcommand) => subcommand.names);
  expect(names(`.SH SYNOPSIS\nzork {dig | fill | look}\n${entries}`)).toEqual(["dig", "fill", "cover", "look"]);
  expect(names(entries)).toEqual([]);
});
