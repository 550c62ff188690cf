import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { findMentions } from "./mentions.ts";

const MANPATH = fileURLToPath(new URL("../../../tests/fixtures/man", import.meta.url));

async function mentioned(question) {
  const programs = await findMentions(question, { env: { MANPATH }, platform: process.platform });
  return programs.map((use) => [use.name, ...use.subcommands, ...use.options.map(({ name }) => name)].join(" "));
}

test.each([
  ["when would I want ls -la", ["ls -l -a"]],
  ["difference between ls -a and ls -l?", ["ls -a", "ls -l"]],
  ["is ls -a the same as -l", ["ls -a", "ls -l"]],
  ["does ls -a beat grep -i", ["ls -a", "grep -i"]],
  ["the -i flag of grep", ["grep -i"]],
  ["in grep, what is -i good for", ["grep -i"]],
  ["is grep’s -i slow", ["grep -i"]],
  ["use `grep` with `-i`.", ["grep -i"]],
  ["is `ls -l | grep -i x` slow", ["ls -l", "grep -i"]],
  ["why is ls -l|grep -i x slow", ["ls -l", "grep -i"]],
  ['is "ls --all" portable', ["ls --all"]],
  ["Grep -i doesn't work", ["grep -i"]],
  ["how do I make grep -i faster", ["grep -i"]],
  ["undo git commit --amend.", ["git commit --amend"]],
  ["when is git diff --stat useful", ["git diff --stat"]],
  ["why does tar xzf fail", ["tar -x -z -f"]],
  ["is make -j4 safe", ["make -j"]],
])("%s", async (question, expected) => {
  expect(await mentioned(question)).toEqual(expected);
});

test.each([
  "make it -5 degrees",
  "find a well-known x - y",
  "time -5 hours from now",
  "which -ing words are nouns",
  "who swims at -2",
  "is tar toxic",
  "make -ly adverbs",
])("%s mentions no command", async (question) => {
  expect(await mentioned(question)).toEqual([]);
});
