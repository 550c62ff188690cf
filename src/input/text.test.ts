import { expect, test } from "vitest";
import { formatOf } from "./format.ts";
import { readText, TextChanges } from "./text.ts";

const latin1 = (text) => Buffer.from(text, "latin1");

test.each([
  '<?xml version="1.0" encoding="ISO-8859-5"?>',
  "<meta charset=iso-8859-5>",
  '@charset "iso-8859-5";',
  "#!/usr/bin/python\n# -*- coding: iso8859_5 -*-",
  ";; -*- coding: iso-8859-5-unix -*-",
  "// vim: set fileencoding=iso-8859-5 :",
  'Content-Type: text/plain;\n charset="iso-8859-5"',
  '"Content-Type: text/plain; charset=ISO-8859-5\\n"',
])("honours %j", (declaration) => {
  expect(readText(latin1(`${declaration}\n\xd4\xd0`))).toEqual({ text: `${declaration}\nда`, changes: [] });
});

test("a declaration that the bytes contradict gives way to a guess", () => {
  const russian = "\xcf\xf0\xe8\xe2\xe5\xf2, \xea\xe0\xea \xe4\xe5\xeb\xe0? ".repeat(5);
  for (const declared of ["utf-8", "iso-8859-1"]) {
    const { text, changes } = readText(latin1(`<meta charset=${declared}>\n${russian}`));
    expect(text).toContain("Привет, как дела?");
    expect(changes).toEqual(["Guessed the encoding windows-1251 for"]);
  }
});

test.each([
  ["EUC-KR", "\xc0\xcc\xb8\xa7,\xba\xce\xbc\xad\n", "이름,부서\n"],
  ["GBK", "\xb1\xb1\xbe\xa9,\xb9\xe3\xb6\xab\n", "北京,广东\n"],
  ["ISO-2022-JP", "\x1b$BEl5~\x1b(B\n", "東京\n"],
  ["ISO-2022-KR", "\x1b$)C\x0e@L8'\x0f,\x0e:N<-\x0f\n", "이름,부서\n"],
])("reads a short line of %s", (_, bytes, text) => {
  expect(formatOf(latin1(bytes))).toBe("text");
  expect(readText(latin1(bytes)).text).toBe(text);
});

test("UTF-8 with more bad bytes than good characters stays UTF-8", () => {
  const { text, changes } = readText(Buffer.concat([Buffer.from("Zoë\n"), latin1("a \xff b \xfe c \xff\n")]));
  expect(text).toContain("Zoë");
  expect(changes).toEqual(["Replaced bytes that are not valid UTF-8 in"]);
});

test("a log with NULs is text, and a list or archive that is built on them is not", () => {
  const log = latin1(`started\n${"\0".repeat(4096)}restarted\n`);
  expect(formatOf(log)).toBe("text");
  expect(readText(log)).toEqual({ text: "started\nrestarted\n", changes: ["Removed NUL bytes from"] });
  for (const other of ["a.txt\0b.txt\0", "\0".repeat(64), "\x01\x02\0\0\n\n\x03"])
    expect(formatOf(latin1(other))).toBe("binary");
});

test("dropped drawings of a progress bar are reported", () => {
  expect(readText(latin1("1%\r\x1b[K9%\n")).changes).toEqual(["Kept only the last state of each progress bar in"]);
});

test("erased characters are reported, and bold ones are not", () => {
  expect(readText(latin1("cax\bt\n")).changes).toEqual(["Left out characters that a backspace erases in"]);
  expect(readText(latin1("N\bN _\bx\n")).changes).toEqual([]);
});

test("many files share one notice", () => {
  const changes = new TextChanges();
  for (const name of "abcde") changes.add(name, ["Removed NUL bytes from"]);
  expect(changes.summary()).toBe("Removed NUL bytes from a, b, c and 2 more.");
});
