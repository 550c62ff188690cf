import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { answerFromManuals } from "./answer.ts";

const MANPATH = fileURLToPath(new URL("../../../tests/fixtures/man", import.meta.url));
const ask = (question) => answerFromManuals(question, { env: { MANPATH }, platform: process.platform });

test.each(["what is ls -la", "What’s ls -la?", "what does `ls -la` do?", "ls -l -a /tmp meaning"])("%s", async (q) => {
  expect(await ask(q)).toEqual({
    text: [
      "`ls`: show what a folder holds\n",
      "- `-l`: one detailed row for each name",
      "- `-a` (`--all`): include hidden names\n",
      "Source: ls(1).\n",
    ].join("\n"),
    sources: ["ls(1)"],
  });
});

test.each([
  ["what is ls", "Prints the names in each folder."],
  ["what does grep -m do", "Give up after num matches."],
  ["what does the -m flag in egrep do", "Give up after num matches."],
  ["what is grep -im5", "`-m 5`"],
  ["what is grep -m -i", "`-m -i`"],
  ["what is ls --color=never", "`--color=never`: paint the names"],
  ["what is ls -lz", "`-z`: unknown"],
  ["what is ls --al", "`--al` (`--all`): "],
  ["what is ls --colr", "The nearest is `--color`."],
  ["what is docker run --rm", "`docker run`: "],
  ["what is ls -l | grep -i x", "Source: ls(1), grep(1)."],
  ["what does env A=1 grep -i do", "`-i` (`--ignore-case`)"],
  ["what does time grep -i do", "`time`: "],
  ["what does -m do in grep?", "Give up after num matches."],
  ["what is grep's -m option", "Give up after num matches."],
  ["what is the time command", "Source: time(8)"],
])("%s", async (question, expected) => {
  expect((await ask(question))?.text).toContain(expected);
});

test.each([
  "who wrote Middlemarch",
  "what is love",
  "what is time",
  "what is time travel",
  "what is the time in Paris",
  "how do I make pasta",
  "what is ls -l in PowerShell",
  "",
])("has no answer to %j", async (question) => {
  expect(await ask(question)).toBeUndefined();
});
