// biome-ignore-all lint/suspicious/noThenProperty: `then` is a field of a recipe, and never a function.
import { describe, expect, test } from "vitest";
import { chapterNames, readChapter } from "../scripts/cookbook/read.ts";
import { checkCommand } from "../src/manuals/checks/check.ts";
import { commandsOf } from "../src/manuals/howto/recipe.ts";
import { trialFaults } from "./support/recipe-trial.ts";
import { temporaryFolder, testWith } from "./support/yo.ts";

const TIMEOUT_MS = 240_000;

describe.each(chapterNames().map((name) => [name]))("%s", (name) => {
  test("passes yo's own check", { timeout: TIMEOUT_MS }, async () => {
    const home = temporaryFolder();
    const machine = { env: { PATH: "/usr/bin:/bin:/usr/sbin", HOME: home }, platform: "linux" };
    const faults = [];
    for (const task of readChapter(name).task) {
      for (const command of commandsOf(task)) {
        const { warnings } = await checkCommand(command, "bash", machine);
        // This machine's manuals are GNU's, and say nothing about a BSD form.
        const counts = (text) => (command === task.bsd ? /^Syntax/.test(text) : !/is not installed/.test(text));
        faults.push(...warnings.filter(counts).map((warning) => `${command}: ${warning}`));
      }
    }
    expect(faults.join("\n")).toBe("");
  });

  testWith("bwrap")("does what it says", () => expect(trialFaults(readChapter(name)).join("\n")).toBe(""), TIMEOUT_MS);
});

testWith("bwrap")("a recipe's test must fail for a wrong command, and for none", () => {
  const task = [
    { does: "right", run: "cat a", prints: "^one$" },
    { does: "wrong", run: "touch b", then: "[ -e c ]" },
    { does: "idle", run: "touch a", then: "[ -e a ]" },
    { does: "fresh", run: "ls", prints: "^a\\n$(?![^])" },
  ];
  expect(trialFaults({ setup: "echo one > a", task })).toEqual([
    'wrong: the test fails. It printed ""',
    "idle: the test passes without the command",
  ]);
});
