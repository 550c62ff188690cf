import { linkSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sandbox } from "../../tests/support/yo.ts";
import { removeLine } from "./path-entries.ts";

test.each([
  ["a\nLINE\nb", "a\nb"],
  ["a\r\nLINE\r\nb\r\n", "a\r\nb\r\n"],
  ["LINE\n\nLINE", "\n"],
  ["\xef\xbb\xbfLINE\n\xe9\xff\0\n", "\xef\xbb\xbf\xe9\xff\0\n"],
  ["# LINE\n  LINE\nLINE; more\n", "# LINE\n  LINE\nLINE; more\n"],
])("%j becomes %j", (before, after) => {
  const file = sandbox().write("profile", Buffer.from(before, "latin1"));
  expect(removeLine(file, "LINE")).toBe(before !== after);
  expect(readFileSync(file, "latin1")).toBe(after);
});

test("a hard link still shares the file", () => {
  const file = sandbox().write("profile", "a\nLINE\n");
  linkSync(file, `${file}.link`);
  removeLine(file, "LINE");
  expect(readFileSync(`${file}.link`, "utf8")).toBe("a\n");
});
