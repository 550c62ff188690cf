import { join } from "node:path";
import { expect, test } from "vitest";
import { root, sandbox } from "./support/yo.ts";

const offline = () => sandbox({ env: { MANPATH: join(root, "tests/fixtures/man") } });

test.each([[["what", "is", "ls", "-la"]], [["what's ls -la?"]]])(
  "with no model, the manual answers %j",
  async (args) => {
    const { code, stdout, stderr } = await offline().run(args);
    expect(code).toBe(0);
    for (const part of ["show what a folder holds", "one detailed row", "include hidden names", "ls(1)"]) {
      expect(stdout).toContain(part);
    }
    expect(stderr).toMatch(/model/i);
  },
);

test("an option that the page lacks is called unknown", async () => {
  const { code, stdout } = await offline().run(["what", "does", "grep", "-m1", "-Z", "do"]);
  expect(code).toBe(0);
  expect(stdout).toContain("Give up after num matches.");
  expect(stdout).toContain("`-Z`: unknown");
});

test.each(["who wrote Middlemarch", "what is the time in Paris"])("%s needs a model", async (question) => {
  const { code, stdout, stderr } = await offline().run(question.split(" "));
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toMatch(/model/i);
});

test("--json reports a missing model by its code", async () => {
  const { json } = await offline().json(["what is love"]);
  expect(json).toMatchObject({ ok: false, error: { code: "no_model" } });
});
