import { expect, test } from "vitest";
import { takeLanguage } from "./target-language.ts";

function read(line, hasInput = false) {
  const { to, args } = takeLanguage(line.split(" "), hasInput);
  return [args.join(" "), to];
}

test.each([
  ["hello to spanish", "hello", "spanish"],
  ["good morning into Japanese.", "good morning", "Japanese"],
  ["thank you in Welsh please", "thank you", "Welsh"],
  ["go to bed to French", "go to bed", "French"],
  ["she writes in English to German", "she writes in English", "German"],
  ["hello to Brazilian Portuguese", "hello", "Brazilian Portuguese"],
  ["hello to Latin American Spanish", "hello", "Latin American Spanish"],
  ["hello to simplified chinese", "hello", "simplified chinese"],
  ["hello to Chinese (Taiwan)", "hello", "Chinese (Taiwan)"],
  ["hello to Scottish Gaelic", "hello", "Scottish Gaelic"],
  ["hello to Haitian Creole", "hello", "Haitian Creole"],
  ...[
    "Cantonese",
    "Mandarin",
    "Farsi",
    "Hawaiian",
    "Maori",
    "Klingon",
    "español",
    "Deutsch",
    "日本語",
    "ja",
    "pt-BR",
  ].map((name) => [`hello to ${name}`, "hello", name]),
  ["Gift from German to English", "Gift", "English, from German"],
  ["a letter from home to Dutch", "a letter from home", "Dutch"],
  ["to French good morning", "good morning", "French"],
  ["to French: say it in English", "say it in English", "French"],
  ["this into Thai: good night", "good night", "Thai"],
  ["note: go home to Thai", "note: go home", "Thai"],
  ["it to French", "it", "French"],
])("%s", (line, text, language) => {
  expect(read(line)).toEqual([text, language]);
});

test.each([
  "hello",
  "go to bed",
  "listen to it",
  "I want to learn French",
  "welcome to France",
  "to be or not",
  "to",
  "",
])("%j names no language", (line) => expect(read(line)).toEqual([line, undefined]));

test.each([
  ["to French", "French"],
  ["this to French", "French"],
  ["this file into Old Norse", "Old Norse"],
  ["to Dothraki", "Dothraki"],
])("beside a file or a pipe, %j leaves no text", (line, language) => {
  expect(read(line, true)).toEqual(["", language]);
});

test("arguments stay apart, and a quoted one keeps its lines", () => {
  expect(takeLanguage(["my notes.md", "b.md", "to", "Thai"], false).args).toEqual(["my notes.md", "b.md"]);
  expect(takeLanguage(["it's late\n  go home to Thai"], false)).toEqual({ to: "Thai", args: ["it's late\n  go home"] });
});
