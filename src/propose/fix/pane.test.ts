import { expect, test } from "vitest";
import { outputOnScreen } from "./pane.ts";

test.each([
  ["earlier commands", "$ cat key\nprivate\n$ make\nboom\n$ yo fix\n\n", "boom"],
  ["an earlier run", "$ make\nold\n$ make\nnew\n$ yo -m x fix it", "new"],
  ["an error that quotes it", "$ make\nfailed: make\nboom\n$ yo fix", "failed: make\nboom"],
  ["an earlier fix", "$ make\nboom\n$ yo fix\nadvice\n$ yo fix again", "boom"],
  ["empty prompts", "me:~$ make\nboom\nme:~$\nme:~$ yo fix", "boom"],
  ["a changing prompt", "me ~> make     10:01\nboom\nme ~ [2]> yo fix     10:02", "boom"],
  ["no final newline", "me$ make\nboomme$ yo fix", "boom"],
  ["a cleared screen", "private\n$ yo fix", undefined],
  ["a longer command", "$ make secrets\nprivate\n$ yo fix", undefined],
  ["no line that ran yo", "$ make\nboom\n$ other\nprivate", undefined],
])("only the command's output is taken, given %s", (_, screen, expected) => {
  expect(outputOnScreen(screen, "make")?.text).toBe(expected);
});

test("long output keeps its end", () => {
  const rows = Array.from({ length: 500 }, (_, row) => `row ${row}`);
  expect(outputOnScreen(`$ make\n${rows.join("\n")}\n$ yo fix`, "make")).toEqual({
    text: rows.slice(300).join("\n"),
    lines: 200,
    isCut: true,
  });
});
