import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { mockProvider } from "./support/mock-provider.ts";
import { root, sandbox, testWith } from "./support/yo.ts";

const fenced = (command) => `\`\`\`sh\n${command}\n\`\`\``;

async function rig() {
  const mock = await mockProvider();
  const box = sandbox({ config: mock.config() });
  const main = [join(root, "scripts/eval/main.ts"), "--cache", join(box.home, "kept"), "--half", "all"];
  return { mock, box, evaluate: (args, options) => box.exec(process.execPath, [...main, ...args], options) };
}

testWith(
  "bwrap",
  "zip",
  "man",
)("tasks are counted, no history is stored, and nothing is asked twice", async () => {
  const { mock, box, evaluate } = await rig();
  // For each task: without the manuals, then with them. An unchanged first request comes from the cache.
  mock.reply(fenced("wc --rows long.txt"), fenced("wc -l long.txt"));
  const args = ["--match", "count the lines in"];
  const first = await evaluate(args);
  expect(first.stdout).toMatch(/tasks, with manuals +1 of 1 right \(100%\) +invented options: 0, with no warning: 0/);
  expect(first.stdout).toMatch(/tasks, without manuals +0 of 1 right \(0%\) +invented options: 1, with no warning: 0/);
  expect((await evaluate(args)).stdout).toBe(first.stdout);
  expect(mock.requests).toHaveLength(2);
  expect(existsSync(join(box.home, ".local/share/yo/history.db"))).toBe(false);
});

testWith("bwrap", "man")("questions are counted, and a cut answer is kept too", async () => {
  const { mock, evaluate } = await rig();
  mock.reply({ text: "Use --no-case or --ign", finish: "length" }, "Use -i.");
  const args = ["--match", "grep ignores case"];
  const { stdout } = await evaluate(args);
  expect(stdout).toMatch(/^mock mock-model, half: all\nquestions, with manuals +1 of 1 right/);
  expect(stdout).toMatch(/questions, without manuals +0 of 1 right \(0%\) +invented options: 1, with no warning: 1/);
  expect((await evaluate(args)).stdout).toBe(stdout);
  expect(mock.requests.map(({ system }) => system.includes("--ignore-case"))).toEqual([false, true]);
});

testWith("bwrap")("a provider's failure ends the run, and is not scored", async () => {
  const { mock, evaluate } = await rig();
  mock.reply({ status: 400, message: "No such luck" });
  expect(await evaluate([])).toMatchObject({ code: 1, stdout: "", stderr: expect.stringContaining("No such luck") });
});

test("without a sandbox nothing is asked", async () => {
  const { mock, box, evaluate } = await rig();
  const { code, stderr } = await evaluate([], { env: { PATH: box.home } });
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining("only in a sandbox") });
  expect(mock.requests).toEqual([]);
});
