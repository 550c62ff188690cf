import { readdirSync, readFileSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { sandbox } from "./support/yo.ts";

const contentOf = (box) => readFileSync(box.configFile, "utf8");

test("config prints the path, which YO_CONFIG overrides", async () => {
  const box = sandbox();
  expect((await box.run(["config"])).stdout).toBe(`${box.configFile}\n`);
  const { json } = await box.json(["config", "find"], { env: { YO_CONFIG: `${box.home}/other.toml` } });
  expect(json).toEqual({ ok: true, path: `${box.home}/other.toml`, exists: false });
});

test("set, get and unset go round, in a private file", async () => {
  const box = sandbox();
  expect((await box.run(["config", "set", "timeout", "30"])).code).toBe(0);
  expect(statSync(box.configFile).mode & 0o777).toBe(0o600);
  expect((await box.json(["config", "get", "timeout"])).json.value).toBe(30);
  await box.run(["config", "unset", "timeout"]);
  expect((await box.run(["config", "get", "timeout"])).stdout).toBe("120\n");
  await box.run(["config", "set", 'providers."a.b".command', '["agent", "--print"]']);
  expect(contentOf(box)).toBe('version = 1\n\n[providers."a.b"]\ncommand = ["agent", "--print"]\n');
});

test.each([
  [["set", "retries", "many"], "retries must be a whole number"],
  [["set", "modle", "m"], "Did you mean model?"],
  [["set", "provider", "opnai"], "Did you mean openai?"],
  [["unset", "timeuot"], "Did you mean timeout?"],
  [["get", "model"], "model is not set"],
])("config %j is refused", async (args, message) => {
  const box = sandbox({ config: "# mine\n" });
  expect(await box.run(["config", ...args])).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  expect(contentOf(box)).toBe("# mine\n");
});

test("secrets are masked", async () => {
  const config = `openai_api_key = "hush1"
[providers.work]
api_key = "hush2"
api_key_cmd = "echo hush3"
base_url = "http://me:hush4@127.0.0.1/v1?key=hush5"
headers = { Authorization = "hush6" }
command = ["agent", "--api-key", "hush7"]`;
  const box = sandbox({ config });
  for (const args of [["list"], ["list", "--json"], ["get", "providers"], ["get", "openai_api_key"]]) {
    const { stdout, stderr } = await box.run(["config", ...args]);
    expect(stdout).toContain("********");
    expect(stdout + stderr).not.toContain("hush");
  }
});

test("a broken file is neither quoted nor replaced", async () => {
  const config = "[providers.work]\napi_key = hush-hush\n";
  const box = sandbox({ config });
  const { code, stderr } = await box.run(["config", "set", "retries", "1", "-vv"]);
  expect(code).toBe(2);
  expect(stderr).toContain("line 2");
  expect(stderr).not.toContain("hush");
  expect(contentOf(box)).toBe(config);
});

test("a wrong value in a UTF-16 file names its line", async () => {
  const box = sandbox({ config: Buffer.from('\ufeff# é\r\nretries = "x"\r\n', "utf16le") });
  expect((await box.json(["config", "list"])).json.error.message).toContain("line 2: retries");
});

test("a new provider drops the old one's model", async () => {
  const box = sandbox({ config: 'provider = "openai" # mine\nmodel = "old"\n' });
  expect((await box.run(["config", "set", "provider", "ollama"])).stderr).toContain("Unset model old");
  expect(contentOf(box)).toBe('provider = "ollama" # mine\n');
});

test("edits at the same time are all kept", async () => {
  const box = sandbox();
  const names = [..."abcdef"];
  await Promise.all(names.map((name) => box.run(["config", "set", `roles.${name}.prompt`, name])));
  expect(Object.keys((await box.json(["config", "list"])).json.config.roles).sort()).toEqual(names);
});

test("a write that fails halfway leaves the old file", async () => {
  const box = sandbox({ config: "retries = 1\n" });
  const { code, stderr } = await box.shell(`trap "" XFSZ; ulimit -f 1; yo config set instructions ${"x".repeat(4000)}`);
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining("Could not write") });
  expect(contentOf(box)).toBe("retries = 1\n");
  expect(readdirSync(dirname(box.configFile))).toEqual(["config.toml"]);
});

test("edit runs an editor with arguments, and keeps even a wrong result", async () => {
  const box = sandbox();
  const editor = box.write("my editor", '#!/bin/sh\necho "$1" >> "$2"\n', 0o755);
  const path = `${box.home}/a $(b) 'c.toml`;
  const edit = (line) => box.run(["config", "edit"], { env: { YO_CONFIG: path, VISUAL: `"${editor}" '${line}'` } });
  expect((await edit("retries = 1")).code).toBe(0);
  expect(await edit("timeout = 0")).toMatchObject({ code: 2, stderr: expect.stringContaining("changes are saved") });
  expect(readFileSync(path, "utf8")).toMatch(/^version = 1\n.*retries = 1\ntimeout = 0\n$/s);
  expect((await box.run(["config", "edit"], { env: { EDITOR: `${box.home}/absent` } })).stderr).toContain(
    "was not found",
  );
});
