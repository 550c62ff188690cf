import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../tests/support/yo.ts";
import { loadManual } from "./load.ts";

const page = (summary) => `.SH NAME\nzork \\- ${summary}\n`;
const load = (env, name = "zork") => loadManual(name, { env, platform: "linux" });

function tree(files) {
  const root = temporaryFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

test("MANPATH replaces the defaults, except at an empty element", () => {
  const root = tree({ "share/man/man1/zork.1": page("beside"), "own/man1/zork.1": page("own") });
  const summary = (MANPATH) => load({ PATH: `${root}/bin`, MANPATH })?.summary;
  expect(summary(undefined)).toBe("beside");
  expect(summary(`${root}/own:`)).toBe("own");
  expect(summary(`:${root}/own`)).toBe("beside");
  expect(summary(`${root}/missing`)).toBeUndefined();
});

test.each([
  ["gzip", { "man8/zork.8.gz": gzipSync(page("café")) }],
  ["a section with a suffix", { "man1/zork.1ssl": page("café") }],
  ["a link", { "man6/zork.6": ".so man1/real.1\n", "man1/real.1.gz": gzipSync(page("café")) }],
  ["BOM and CRLF", { "man1/zork.1": `\ufeff${page("café").replaceAll("\n", "\r\n")}` }],
  ["UTF-16", { "man1/zork.1": Buffer.from(`\ufeff${page("café")}`, "utf16le") }],
  ["Latin-1", { "man1/zork.1": Buffer.from(page("café"), "latin1") }],
])("reads %s", (_, files) => {
  expect(load({ MANPATH: tree(files) })?.summary).toBe("café");
});

test.each([
  ["a damaged page", { "man1/zork.1.gz": gzipSync(page("x")).subarray(0, 15) }],
  ["a page that unpacks past the limit", { "man1/zork.1.gz": gzipSync(page("x") + " ".repeat(9 << 20)) }],
  ["a link out of the manual folders", { "man1/zork.1": ".so ../private\n", private: page("x") }],
  ["a library page", { "man3/zork.3": page("x") }],
])("ignores %s", (_, files) => {
  expect(load({ MANPATH: tree(files) })).toBeUndefined();
});

test("a name is never a path", () => {
  expect(load({ MANPATH: tree({ "zork.1": page("x") }) }, "../zork")).toBeUndefined();
});
