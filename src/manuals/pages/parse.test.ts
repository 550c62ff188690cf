import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseManual } from "./parse.ts";

const parse = (roff, include) => parseManual(roff, { name: "x", source: { path: "x.1", section: "1" }, include });
const page = (path) => parse(readFileSync(new URL(`../../../tests/fixtures/man/${path}`, import.meta.url), "utf8"));
const forms = (manual) => manual.options.map(({ names, value, valueName }) => [names.join(" "), value, valueName]);

test("reads a man page", () => {
  const manual = page("man1/ls.1");
  expect(manual).toMatchObject({
    summary: "show what a folder holds",
    synopsis: "ls [OPTION]... [FILE]...",
    description: "Prints the names in each folder.",
    entries: [{ term: "0", description: "all went well", heading: "EXIT STATUS" }],
  });
  expect(forms(manual)).toEqual([
    ["-a --all", "none", undefined],
    ["--color", "optional", "WHEN"],
    ["-l", "none", undefined],
    ["-p", "none", undefined],
    ["--mark", "required", "slash"],
    ["-w --width", "required", "COLS"],
  ]);
});

test("a lower-case placeholder is shared by the short spelling", () => {
  expect(forms(page("man8/time.8"))).toEqual([["-o --output", "required", "file"]]);
});

test("reads an mdoc page", () => {
  const manual = page("man1/grep.1");
  expect(manual).toMatchObject({
    summary: "pick out matching lines",
    synopsis: "grep [-i] [-m num] file ...",
    description: "grep keeps the lines that match (see re_format(7)).",
    entries: [{ term: "skip", description: "Pass over the file." }],
  });
  expect(forms(manual)).toEqual([
    ["-i --ignore-case", "none", undefined],
    ["-m --max-count", "required", "num"],
    ["--binary", "optional", "how"],
    ["-R", "required", "host:port"],
  ]);
});

test("reads DocBook's indented paragraphs", () => {
  expect(page("man1/ls-tree.1").options).toMatchObject([
    { names: ["-d", "--depth"], valueName: "levels", description: "Don't go deeper than this.\n• zero means no limit" },
    { names: ["--links", "--no-links"], value: "none" },
  ]);
});

test.each([
  [String.raw`\f[B]a\f[R] \s-1B\s0 \[u00E9]\(:o \e \" note`, "a B éö \\"],
  [String.raw`\m[blue]a\m[]\h'\w'xx'u'b\v'-.1v'`, "a b"],
  ['.ds Q ""\n.as Q !\n\\*Q\\*(lq', '"!“'],
  [".de Hi\nhello \\\\$2 \\\\$1\n..\n.Hi a b", "hello b a"],
  [".nr x 2\n.if (\\nx>1)&(1=1) yes\n.if !'a'a' no\n.if t \\{\\\n.if n \\{ no\n.\\}\nno\n.\\}", "yes"],
  [".ig\nhidden\n..\nsh\\\nown", "shown"],
  [".TS\ntab(@);\nl l.\na@T{\nb\nT}\n.TE", "a b"],
  ["a\u001b[2J\\[u001B]\\N'7'", "a[2J"],
])("leaves no roff in %j", (roff, text) => {
  expect(parse(`.SH DESCRIPTION\n${roff}\n`).description).toBe(text);
});

test.each([
  ["a macro that calls itself", ".de a\n.a\n.a\n.a\n.a\n..\n.a"],
  ["a string that holds itself", `.ds a ${"\\\\*a".repeat(9)}\n\\*a`],
  ["a string that doubles", `.ds a x\n${".as a \\*a\n".repeat(80)}`],
  ["an endless loop", ".while 1 \\{\nx\n.\\}"],
  ["a page that includes itself", ".so x\n.so x\n.so x"],
  ["tags of unclosed brackets", `.TP\n${"(".repeat(19_000)}\nx\n`.repeat(100)],
  [
    "a synopsis of endless names",
    `${"a\n\n".repeat(3000)}.SH SYNOPSIS\n${Array.from({ length: 50_000 }, (_, at) => `-ab${at}`).join("\n")}`,
  ],
  ["deep nesting", `.if ${"(".repeat(50_000)}\n${".if n ".repeat(3000)}`],
])("survives %s", (_, roff) => {
  expect(parse(`.SH NAME\nx \\- kept\n.SH REST\n${roff}\n`, () => roff).summary).toBe("kept");
});

test("a range of digits that runs backwards gives no option without a name", () => {
  expect(parse(".SH OPTIONS\n.TP\n-9..-1\nx").options.filter(({ names }) => names.length === 0)).toEqual([]);
});

test("any mix of roff gives text without control characters", () => {
  const pieces = String.raw`.SH .Sh .TP .It .Bl .El .RS .RE .de .. .if .ds .TS Fl Xo Op -a \ \{ \} \* \[ \( \c \N' ' " 1`;
  const piece = fc.constantFrom(...pieces.split(" "), " ", "\n", "\n.TP\n", "\u001b");
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 80, size: "max" }), (parts) => {
      expect(JSON.stringify(parse(`.SH DESCRIPTION\n${parts.join("")}`))).not.toMatch(/\\u001b|\uffff/);
    }),
  );
});
