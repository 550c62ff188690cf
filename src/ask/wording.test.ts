import { expect, test } from "vitest";
import { asksToFixText } from "./wording.ts";

const AFTER_FAILURE = { hasInput: false, lastCommandFailed: true };
const PIPED = { ...AFTER_FAILURE, hasInput: true };

test.each([
  "the grammar in this sentence: me and him goes to school",
  "the grammar in this sentence: it should of failed with an error",
  "the grammar in this sentence I has a cat",
  "the grammar in this sentence the build fail with a error",
  "my grammar i has a apple",
  "the grammar errors in this: he go",
  "grammar: their going",
  "the spelling: recieve",
  'the spelling of "recieve"',
  "the typo in this line: helo world",
  "this sentence",
  "my English",
  "the tone of this email",
  "this: me and him goes to school",
  "this query: select name form users",
  "the punctuation\nlets eat grandma",
])("yo fix %j is a question even after a failure", (words) => {
  expect(asksToFixText(words, AFTER_FAILURE)).toBe(true);
});

test.each([
  "",
  "it",
  "this",
  "it should skip hidden files",
  "it should check the grammar files too",
  "try it with -a",
  "use the english locale",
  "the typo",
  "the permissions",
  "the path: it is under /opt",
  "the spelling of the command",
  "this error: permission denied",
  "this error message: no route to host",
  "this: no such file or directory",
  "this: tar -xf a.zip",
  "hint: the server is on port 8080",
  "the file is called essay",
  "the error writing to disk",
])("yo fix %j is a hint, with or without a pipe", (words) => {
  expect(asksToFixText(words, AFTER_FAILURE)).toBe(false);
  expect(asksToFixText(words, PIPED)).toBe(false);
});

test.each(["the spelling", "the typos", "any spelling errors"])(
  "%j is a hint only if there is no other text",
  (words) => {
    expect(asksToFixText(words, AFTER_FAILURE)).toBe(false);
    expect(asksToFixText(words, PIPED)).toBe(true);
    expect(asksToFixText(words, { hasInput: false, lastCommandFailed: false })).toBe(true);
  },
);
