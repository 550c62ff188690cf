import { expect, test } from "vitest";
import { parseLine } from "./parse.ts";

const flatten = (pieces) =>
  pieces.flatMap((piece) => (piece.kind === "call" ? flatten(piece.items) : [piece, ...flatten(piece.inner)]));
const read = (line) => flatten(parseLine(line).pieces);

test.each([
  ["a|b&&c||d&e;f # g h", "a·|·b·&&·c·||·d·&·e·;·f·# g h"],
  ["for i in $(a); do b; done >f", "for·i·in·$(a)·$(·a·)·;·do·b·;·done·>f"],
  ["for ((i=0;i<3;i++)); do a; done", "for·((i=0;i<3;i++))·;·do·a·;·done"],
  ["case $x in a|b) c;; esac", "case·$x·in·a·|·b·)·c·;;·esac"],
  ["if [[ -f a && b == c ]]; then ((n++)); fi", "if·[[·-f·a·&&·b·==·c·]]·;·then·((n++))·;·fi"],
  ["f() { a; }", "f·()·{·a·;·}"],
  ["a <<E | b\nx; $(c)\nE\nd", "a·<<E·$(·c·)·|·b·d"],
  ["a <<'E'\n$(c)\nE", "a·<<'E'"],
  ["a `b \\`c\\``", "a·`b \\`c\\``·`·b·`c`·`·c·`·`"],
])("%j is read in typed order, and every sign is described", (line, expected) => {
  const parts = read(line);
  expect(parts.map(({ text }) => text).join("·")).toBe(expected);
  expect(parts.filter(({ description }) => /^$|cannot read/.test(description))).toEqual([]);
  expect(parseLine(line).errors).toEqual([]);
});

test("a word knows its value, and whether the shell would change it", () => {
  expect(read(`"a b" '$x' "$x" *.c`).map(({ value, isExpanded }) => [value, isExpanded])).toEqual([
    ["a b", false],
    ["$x", false],
    ["$x", true],
    ["*.c", true],
  ]);
});

test("a call knows which calls feed it", () => {
  const calls = parseLine("a | b | (c); d").pieces.filter(({ kind }) => kind === "call");
  expect(calls.map(({ pipedFrom }) => pipedFrom.length)).toEqual([0, 1, 2, 0]);
});

test.each([
  ["2>&1", "Send standard error to where standard output now goes."],
  ["&>/dev/null", "Discard standard output and standard error."],
  [">>log", "Add standard output to the end of log."],
  ["3<&-", "Close descriptor 3."],
])("%s", (redirect, description) => {
  expect(read(`a ${redirect}`)[1].description).toBe(description);
});

test.each([
  ["a nested fault", "a $(b | )"],
  ["deep substitutions", "$(".repeat(2000)],
  ["deep groups", "{ ".repeat(5000)],
])("%s: an error is reported, not thrown", (_, line) => {
  expect(parseLine(line).errors).not.toEqual([]);
});

test.each(["<$(<", "$(<<')'", "$( eval "])("%j over and over is read only as deep as the limit", (opening) => {
  const { pieces, errors } = parseLine(`first; ${opening.repeat(2800)} last`);
  expect(errors[0]).toBe("the line is nested too deeply");
  expect(JSON.stringify(pieces[0])).toContain("first");
  expect(JSON.stringify(pieces)).not.toContain("last");
});

test("substitutions side by side are not nested", () => {
  expect(parseLine(`echo ${"$(a $(b)) ".repeat(200)}`).errors).toEqual([]);
});
