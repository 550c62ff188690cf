import xterm from "@xterm/headless";
import fc from "fast-check";
import { expect, test } from "vitest";
import { SAMPLE } from "../../../tests/support/markdown-sample.ts";
import { sanitize, streamSanitizer } from "../sanitize.ts";
import { painter } from "../style.ts";
import { LiveMarkdown } from "./live.ts";

const FRAGMENTS = [
  ..."*_`~[]()!\\|>#-\t\r  \n\n\n",
  ...["**", "```", "```sh\n", "\n```\n", "- ", "1. ", "> ", "## ", "    ", "---", "|a|b|\n|-|-|\n", "-|-\n", "[a](b)"],
  ...["$", "$$", "\n$$\n", "\\[", "\\]", "\\*", "* * ", "很", "ls ", ".t", "Run: ```", "@@ -1", "[a](b.c)"],
  ...["word ", "x", "several plain words in a row ", "y".repeat(130), "many words ".repeat(30), " ".repeat(260)],
  ...[
    "日本語。",
    "🎉",
    "👩‍👩‍👧",
    "🇯🇵",
    "e\u0301",
    "𠮷",
    "\x1b[2J",
    "\x1b]52;c;aGk=\x07",
    "\x1bP1\x1b\\",
    "\x1b",
    "\x9b",
  ],
];
const documents = fc.array(fc.constantFrom(...FRAGMENTS), { maxLength: 40, size: "max" }).map((all) => all.join(""));
const sizes = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1 });

function cut(text, lengths) {
  const pieces = [];
  for (let at = 0; at < text.length; at += pieces.at(-1).length) {
    pieces.push(text.slice(at, at + lengths[pieces.length % lengths.length]));
  }
  return pieces;
}

function written(pieces, { columns = 40, rows = 8, ends = true } = {}) {
  const writes = [];
  const output = { columns: () => columns, rows: () => rows, write: (text) => writes.push(text) };
  const [live, clean] = [new LiveMarkdown(output, painter(true)), streamSanitizer()];
  for (const piece of pieces) live.write(clean(piece));
  if (ends) live.end();
  return Buffer.concat(writes.map((text) => Buffer.from(text)));
}

/** Scrollback and screen: each row's text, whether the terminal wrapped it, and the style of each cell. */
async function shown(pieces, { columns = 40, rows = 8, ends = true } = {}) {
  const terminal = new xterm.Terminal({ cols: columns, rows, convertEol: true, allowProposedApi: true });
  await new Promise((done) => terminal.write(written(pieces, { columns, rows, ends }), done));
  const buffer = terminal.buffer.active;
  const lines = Array.from({ length: buffer.baseY + buffer.cursorY + 1 }, (_, at) => buffer.getLine(at));
  const style = (cell) => `${cell.getFgColor()}${cell.isBold()}${cell.isItalic()}${cell.isDim()}`;
  return {
    text: Array.from({ length: buffer.length }, (_, at) => buffer.getLine(at).translateToString(true))
      .join("\n")
      .trimEnd(),
    wraps: lines.map((line) => line.isWrapped),
    styles: lines.map((line) => Array.from({ length: columns }, (_, at) => style(line.getCell(at))).join()),
  };
}

test.each([
  ["an answer", fc.constant(SAMPLE), 30],
  ["any text", documents, 300],
])("%s looks the same however it is split", { timeout: 60_000 }, async (_, texts, numRuns) => {
  const windows = fc.record({ columns: fc.constantFrom(12, 40, 80), rows: fc.constantFrom(2, 5, 24) });
  const property = fc.asyncProperty(texts, sizes, windows, async (text, lengths, window) => {
    expect(await shown(cut(text, lengths), window)).toEqual(await shown([text], window));
  });
  await fc.assert(property, { numRuns });
});

test("the styles of a long unfinished word do not outlive it", async () => {
  const text = `- ## ${"y".repeat(50)}`;
  expect(await shown(cut(text, [1]), { columns: 12 })).toEqual(await shown([text], { columns: 12 }));
});

test("control sequences are removed however they are split", () => {
  const property = fc.property(documents, sizes, (text, lengths) => {
    expect(cut(text, lengths).map(streamSanitizer()).join("")).toBe(sanitize(text));
  });
  fc.assert(property, { numRuns: 500 });
});

test("no control sequence but the renderer's own reaches the terminal", () => {
  // Not among the renderer's own, so that one which got through could not pass for them.
  const controls = fc.constantFrom("\x1b[8m", "\x1b[2A", "\x1b]8;;x", "\x1b", "[", "\r", "\b", "\x9d", "\u202e");
  const hostile = fc.array(fc.oneof(controls, fc.constantFrom(...FRAGMENTS), fc.string({ unit: "binary-ascii" })), {
    maxLength: 40,
    size: "max",
  });
  const own = /\x1b\[(?:[1-49]m|[23]\dm|A|K|\?7[lh])|\r(?=\x1b\[K)/g;
  const property = fc.property(hostile, sizes, (parts, lengths) => {
    const rest = written(cut(parts.join(""), lengths))
      .toString()
      .replace(own, "");
    expect(rest).not.toMatch(/(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/u);
  });
  fc.assert(property, { numRuns: 200 });
});

test("a flood of unclosed marks is not redrawn for each small piece, and none is lost", async () => {
  const text = "**a ".repeat(1000);
  const pieces = cut(text, [4]);
  expect(written(pieces, { rows: 24 }).toString().split("\r").length).toBeLessThan(pieces.length / 10);
  expect(await shown(pieces)).toEqual(await shown([text]));
});

test.each([
  ["Hel", "Hel"],
  ["42", "42"],
  ["## Ti", "Ti"],
  ["- **Bo", "• Bo"],
  ["Use `ls -", "Use ls -"],
  ["*.tx", "*.tx"],
  ["```\nech", "ech"],
  [`${"word ".repeat(200)}last`, "last"],
  [`${"x".repeat(1000)}last`, "last"],
  [`\`\`\`\n${"x".repeat(1000)}last`, "last"],
])("unfinished text %# shows at once", async (text, end) => {
  expect((await shown(cut(text, [3]), { ends: false })).text.slice(-end.length)).toBe(end);
});

test("a finished row is never written again", () => {
  const pieces = Array.from({ length: 500 }, (_, at) => `w${at}. `);
  const times = (word) => written(pieces).toString().split(word).length - 1;
  // Once in the tail, and once as final text.
  expect([times("w3."), times("w250.")]).toEqual([2, 2]);
});

test.each(["*", "[", ">", "> ", "`", "*a ", "**a ", "[a](", "- ", "|", "_a ", "\u0301", " ", "a\n", "\x1b]"])(
  "the output for a flood of %j grows in step with it",
  { timeout: 60_000 },
  (unit) => {
    const size = (count) => written(cut(`a\n${unit.repeat(count)}`, [50])).length;
    expect(size(20_000)).toBeLessThan(size(5000) * 5);
  },
);
