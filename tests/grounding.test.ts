import { join } from "node:path";
import { expect, test } from "vitest";
import { DEFAULT_REPLY, mockProvider } from "./support/mock-provider.ts";
import { root, sandbox } from "./support/yo.ts";

const env = { MANPATH: join(root, "tests/fixtures/man") };

/** Runs yo, and adds the system prompt that the provider received. */
async function ask(args, options) {
  const mock = await mockProvider();
  const result = await sandbox({ config: mock.config(), env }).run(args, options);
  expect(result).toMatchObject({ code: 0, stdout: `${DEFAULT_REPLY}\n` });
  return { ...result, system: mock.requests.at(-1).system, messages: mock.requests.at(-1).messages };
}

test("the entries for the options mentioned go into the system prompt, and the pages are named", async () => {
  const question = "when would I want ls -a, or grep -m 1 -Z?";
  const { system, messages, stderr } = await ask(question.split(" "));
  for (const part of ["reference text", "include hidden names", "Give up after num matches.", "-Z: absent"]) {
    expect(system).toContain(part);
  }
  expect(system).not.toContain("one detailed row");
  expect(messages).toMatchObject([{ text: question }]);
  expect(stderr).toBe("yo: Using ls(1), grep(1).\n");
});

test("a piped question is grounded, also under -s", async () => {
  const { system } = await ask(["-s", "Be a pirate."], { stdin: "why use ls -l\n" });
  expect(system).toMatch(/^Be a pirate\..*one detailed row/s);
});

test.each([
  ["--no-manuals", ["--no-manuals", "why use ls -l"], undefined],
  ["ordinary words", ["what time is it at -5 degrees"], undefined],
  ["attached input", ["review this"], "ls -l\n"],
  ["a piped document", [], "#!/bin/sh\nls -l\n"],
])("nothing is added for %s", async (_, args, stdin) => {
  const { system, stderr } = await ask(args, { stdin });
  expect(system).not.toContain("manuals");
  expect(stderr).toBe("");
});
