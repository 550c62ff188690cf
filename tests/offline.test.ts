import { join } from "node:path";
import { expect, test } from "vitest";
import { gate, mockProvider } from "./support/mock-provider.ts";
import { root, sandbox } from "./support/yo.ts";

const env = { MANPATH: join(root, "tests/fixtures/man") };
const offline = () => sandbox({ env });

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

test("--no-manuals leaves nothing to answer with", async () => {
  expect(await offline().run(["--no-manuals", "what is ls -l"])).toMatchObject({ code: 2, stdout: "" });
});

async function withProvider() {
  const mock = await mockProvider();
  return { mock, yo: sandbox({ config: `retries = 0\n${mock.config()}`, env }) };
}

test("when the provider cannot be reached, the manuals answer and the exit code is still 1", async () => {
  const { mock, yo } = await withProvider();
  mock.close();
  const { code, stdout, stderr } = await yo.run(["what is ls -l"]);
  expect(code).toBe(1);
  expect(stdout).toMatch(/from the manuals.*one detailed row/s);
  expect(stderr).toContain("error:");
  expect((await yo.json(["what is ls -l"])).json).toMatchObject({
    ok: false,
    error: { code: "network" },
    text: stdout,
  });
  expect(await yo.run(["--no-manuals", "what is ls -l"])).toMatchObject({ code: 1, stdout: "" });
  expect(await yo.run(["name a river"])).toMatchObject({ code: 1, stdout: "" });
});

test("the manuals answer for a provider that stays silent", async () => {
  const { mock, yo } = await withProvider();
  mock.reply({ holdHeaders: gate() });
  const { code, json } = await yo.json(["--timeout", "0.2", "what is ls -l"]);
  expect(code).toBe(1);
  expect(json).toMatchObject({ error: { code: "timeout" }, text: expect.stringContaining("one detailed row") });
});

test.each([
  ["rejects the key", { status: 401 }],
  ["breaks off", { chunks: ["It lists"], cut: "reset" }],
])("the manuals do not answer for a provider that %s", async (_, reply) => {
  const { mock, yo } = await withProvider();
  mock.reply(reply);
  const { code, stdout } = await yo.run(["what is ls -l"]);
  expect(code).toBe(1);
  expect(stdout).not.toContain("one detailed row");
});
