import { expect, test } from "vitest";
import { readRustText } from "./rust-text.ts";

const read = (text) => [...readRustText(text.split("\n"), "f", "2025-01-01T00:00:00.000Z", String, () => 1)];
const textsOf = (text) => read(text).map(({ messages }) => messages.map((message) => message.text));

test.each([
  [
    "several lines",
    "Q: a\nb\nA: c\n\n  d\n\nQ: e\nA: f\n",
    [
      ["a\nb", "c\n\n  d"],
      ["e", "f"],
    ],
  ],
  ["an empty answer", "Q: a\nA: \nQ: b\nA: c", [["a"], ["b", "c"]]],
  [
    "a lone Q: in an answer",
    "Q: a\nA: b\nQ: riddle\nQ: c\nA: d",
    [
      ["a", "b\nQ: riddle"],
      ["c", "d"],
    ],
  ],
  ["a second A: in an answer", "Q: a\nA: b\nA: c", [["a", "b\nA: c"]]],
  [
    "a pair in a code block",
    "Q: a\nA: ```text\nQ: x\nA: y\n```\nQ: b\nA: c",
    [
      ["a", "```text\nQ: x\nA: y\n```"],
      ["b", "c"],
    ],
  ],
  [
    "a code block that was cut off",
    "Q: a\nA: ```sh\nls\nQ: b\nA: see\n```sh\npwd\n```",
    [
      ["a", "```sh\nls"],
      ["b", "see\n```sh\npwd\n```"],
    ],
  ],
  ["nothing", "\n\n", []],
])("reads %s", (_, text, expected) => {
  expect(textsOf(text)).toEqual(expected);
});

test.each([
  ["\nhello\nQ: a\nA: b", 'f, line 2: expected "Q: "'],
  ["Q: a\nb", 'f, line 1: no "A: " line'],
])("names the bad line of %j", (text, message) => {
  expect(() => read(text)).toThrow(message);
});
