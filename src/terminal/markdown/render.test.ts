import { expect, test } from "vitest";
import { SAMPLE } from "../../../tests/support/markdown-sample.ts";
import { painter } from "../style.ts";
import { renderMarkdown } from "./render.ts";

const styled = (text, width = 40) => renderMarkdown(text, { paint: painter(true), width });
const seen = (text, width = 40) => Bun.stripANSI(styled(text, width)).slice(0, -1);
const RULE = "─".repeat(40);

test.each([
  "snake_case and a_b_c",
  "*.txt and *.md, or foo*",
  "rm *.o *~ and a.*",
  "$VAR, $1 and $*",
  "2*3*4 and 2**3**4 and a * b * c",
  "*args, **kwargs",
  "__init__ and _private",
  "**/*.ts and **/node_modules/**",
  "C:\\Users\\me and {} \\; and a\\|b",
  "a[0](x) and [y] and <div> &amp;",
  "~/a and ~/b",
  "#include and #1",
  "ls | wc -l",
  "| not a table",
  "an `open span and **open bold",
  "42",
])("leaves %s alone", (text) => expect(seen(text)).toBe(text));

test.each([
  ["**a**", "\x1b[1ma\x1b[22m"],
  ["*a*", "\x1b[3ma\x1b[23m"],
  ["_a_", "\x1b[3ma\x1b[23m"],
  ["~~a~~", "\x1b[9ma\x1b[29m"],
  ["`*a*`", "\x1b[36m*a*\x1b[39m"],
  ["**a *b***", "\x1b[1ma\x1b[22m \x1b[1m\x1b[3mb\x1b[23m\x1b[22m"],
  ["\\*a\\*", "*a*"],
])("styles %s", (text, drawn) => expect(styled(text)).toBe(`${drawn}\n`));

test.each([
  ["``a ` b``", "a ` b"],
  ["[docs](https://a.example/x_(y))", "docs (https://a.example/x_(y))"],
  ["[https://a.example](https://a.example)", "https://a.example"],
  ['![cat](cat.png "A cat")', "cat (cat.png)"],
  ["\n\na\r\n\r\n\r\nb\n\n", "a\n\nb"],
  ["- a\n  - b\n    - c\n- d", "• a\n  ◦ b\n    ▪ c\n• d"],
  ["1. a\n  - b\n\n   c\n2. d", "1. a\n   ◦ b\n\n   c\n2. d"],
  ["> a\n>\n> > b", "│ a\n│\n│ │ b"],
  ["* * *", RULE],
  ["    x = *a*", "    x = *a*"],
  ["a | b\n-|-\n1 | 2\n\nc", "a │ b\n──┼──\n1 │ 2\n\nc"],
  ["|a|b|\n|-|-:|\n|`x|y`|1\\|2|", "a   │   b\n────┼────\nx|y │ 1|2"],
])("draws %j", (text, drawn) => expect(seen(text)).toBe(drawn));

test("wraps by display width, under the item's text", () => {
  expect(seen("- one two three four", 12)).toBe("• one two\n  three four");
  expect(seen("日本語です。次", 10)).toBe("日本語で\nす。次");
  expect(seen("👩‍👩‍👧".repeat(3), 4)).toBe("👩‍👩‍👧👩‍👩‍👧\n👩‍👩‍👧");
});

test("an address wider than the window stays in one piece", () => {
  const address = `https://a.example/${"x".repeat(60)}`;
  expect(seen(`See ${address} now`)).toBe(`See\n${address}\nnow`);
});

test.each([
  ["", ""],
  ["1. Run:\n", "   "],
  ["", "> "],
  ["> - Run:\n", ">   "],
])("code after %j and behind %j is as it was written", (before, indent) => {
  const code = ["all:", `\techo **a** ${"long ".repeat(20)}`, "", "  ```sh", "```"];
  const source = ["````", ...code, "````"].map((line) => indent + line).join("\n");
  expect(seen(before + source)).toContain([RULE, ...code, RULE].join("\n"));
});

test("a table that cannot fit becomes records", () => {
  const table = "|Name|Path|\n|-|-|\n|configuration|/etc/configuration|\n|b|c|";
  expect(seen(table, 30)).toBe("Name: configuration\nPath: /etc/configuration\n\nName: b\nPath: c");
});

test.each([30, 40, 80, 200])("only code and addresses are wider than %i columns", (width) => {
  const lines = seen(SAMPLE, width).split("\n");
  expect(lines.filter((line) => Bun.stringWidth(line) > width && !/du -h|https:/.test(line))).toEqual([]);
});

test("without colour, the marks that carry meaning stay", () => {
  const text = "# A\n`b` ~~c~~\n```sh\nls\n```\n";
  expect(renderMarkdown(text, { paint: painter(false), width: 40 })).toBe(text);
});
