import { expect, test } from "vitest";
import { wrapMessage } from "./wrap-message.ts";

test("words wrap whole, and later rows are indented", () => {
  expect(wrapMessage("one two three four five six", 16, 4)).toBe("one two\n  three four\n  five six");
});

test.each([
  ["Download the model first: ", "ollama pull some-model:latest", ""],
  ["To choose another one, run ", "yo config set model some-name", ". Then ask again."],
  ["Type one, such as: ", 'yo "what is it, then. ok" -f a.txt', ""],
  ["Get a key for it at ", "https://example.com/a/very/long/path/to/keys", " today."],
  ["Then run ", "yo update", " as the owner of that folder, and ask once more."],
  ["It could not start ", "`op read a b c d e f g h i j k l`", " here."],
  ["Like so:\n```\n", "some very long command with many words", "\n```"],
])("keeps what follows %j in one piece", (before, whole, after) => {
  const wrapped = wrapMessage(before + whole + after, 24, 4);
  expect(wrapped).toContain(whole);
  expect(wrapped.split(/\s+/)).toEqual((before + whole + after).split(/\s+/));
  expect(wrapped.split("\n").filter((row) => row.length > 24 && !row.includes(whole))).toEqual([]);
});
