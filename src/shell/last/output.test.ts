import { expect, test } from "vitest";
import { outputOnScreen } from "./output.ts";

const MENU = "[r] run  [e] edit\n[c] copy  [q] cancel";

test.each([
  ["earlier commands", "$ cat key\nprivate\n$ make\nboom\n$ yo fix\n\n", "boom"],
  ["an earlier run", "$ make\nold\n$ make\nnew\n$ yo -m x fix it", "new"],
  ["an error that quotes it", "$ make\nfailed: make\nboom\n$ yo fix", "failed: make\nboom"],
  ["an earlier fix", "$ make\nboom\n$ yo fix\nadvice\n$ yo fix again", "boom"],
  ["empty prompts", "me:~$ make\nboom\nme:~$\nme:~$ yo fix", "boom"],
  ["a changing prompt", "me ~> make     10:01\nboom\nme ~ [2]> yo fix     10:02", "boom"],
  ["no final newline", "me$ make\nboomme$ yo fix", "boom"],
  ["a question", "me$ make\nboom\nme$ yo why did yo say that?", "boom"],
  ["a notice that names yo", "me$ make\nboom\nme$ yo -c --last\nyo: Continuing conversation 1: is yo ok", "boom"],
  ["an answer that quotes it", "me$ make\nboom\nme$ yo huh\nTry:\n$ make\nadvice\nme$ yo fix", "boom"],
  ["a bare prompt and such an answer", "$ make\nboom\n$ yo huh\n  $ make\nadvice\n$ yo fix", "boom"],
  ["a folder named yo", "~/yo $ make\nboom\n~/yo $ yo huh", "boom"],
  ["a prompt that ends in a word", "➜  app make\nboom\n➜  app yo huh", "boom"],
  ["a prompt of another folder", "one $ make\nboom\ntwo $ yo huh", "boom"],
  ["a pipe into yo", "$ make\nboom\n$ cat notes | yo --last why", "boom"],
  ["an accepted command", `$ make\nold\n$ yo cmd build\nmake\n\n${MENU}\nboom\n$ yo huh`, "boom"],
  ["one that is echoed", `$ yo fix\nmake\n\n${MENU}\nType yes to run it: yes\n$ make\nboom\n$ yo fix`, "boom"],
  ["a cancelled one", `$ make\nboom\n$ yo fix\nmake\n\n${MENU}\nyo: Nothing was run.\n$ yo huh`, "boom"],
  ["another accepted one", `$ yo cmd show\ncat key\n\n${MENU}\nprivate\n$ yo huh`, undefined],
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

test("rows that the terminal split are joined, in the command and in its output", () => {
  const screen = "$ make all\n install\ntoken=abcd\nefgh\nend\n$ yo why d\nid it fail";
  expect(outputOnScreen(screen, "make all install", 10)?.text).toBe("token=abcdefgh\nend");
});

test("a command of several lines is passed over", () => {
  expect(outputOnScreen("$ for a in b\n> do c; done\nboom\n$ yo fix", "for a in b\ndo c; done")?.text).toBe("boom");
});
