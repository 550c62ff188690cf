import { chmodSync, copyFileSync, existsSync, linkSync, mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { APIS, gate, MOCK_KEY, MOCK_MODEL, mockProvider } from "./support/mock-provider.ts";
import { executable, sandbox } from "./support/yo.ts";

const NAMES = ["config", "key", "provider", "manuals", "shell", "install", "path"];
const TELLTALE = '#!/bin/sh\n: > "$HOME/ran"\n';

function read(result) {
  const json = JSON.parse(result.stdout);
  expect(json.checks.map(({ name }) => name)).toEqual(NAMES);
  for (const { status, fix } of json.checks) expect(Boolean(fix)).toBe(status !== "ok");
  return { ...result, json, ...Object.fromEntries(json.checks.map((check) => [check.name, check])) };
}

const doctor = async (box, args = [], env = {}) => read(await box.run(["doctor", "--json", ...args], { env }));

function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
}

function installAt(path) {
  mkdirSync(dirname(path), { recursive: true });
  try {
    linkSync(executable, path);
  } catch {
    copyFileSync(executable, path);
  }
  return path;
}

test("a new user gets warnings, each with a fix, and exit code 0", async () => {
  const box = sandbox();
  const { code, json, config, provider } = await doctor(box);
  expect([code, json.ok, json.error, config.status, provider.status]).toEqual([0, true, undefined, "ok", "warn"]);
  const { stdout } = await box.run(["doctor"]);
  expect(stdout.match(/(?<=^(ok|warn) +)\w+/gm)).toEqual(NAMES);
  expect(stdout).toContain('eval "$(yo init bash)"');
  expect(stdout.split("\n").filter((line) => line.length > 80)).toEqual([]);
});

test.each(APIS)("%s is only asked for its models, and no other server is contacted", async (api) => {
  const [mock, other] = [await mockProvider(), await mockProvider()];
  const env = {
    OLLAMA_HOST: other.url,
    YO_RELEASES_URL: other.url,
    OPENAI_BASE_URL: other.url,
    OPENAI_API_KEY: "unused",
  };
  const { code, key, provider, stdout, stderr } = await doctor(sandbox({ config: mock.config(api), env }), ["-vv"]);
  expect([code, key.status, provider.status]).toEqual([0, "ok", "ok"]);
  expect(new Set(mock.requests.map(({ method }) => method))).toEqual(new Set(["GET"]));
  expect(other.requests).toEqual([]);
  expect(stdout + stderr).not.toContain(MOCK_KEY);
});

test("a running Ollama is found", async () => {
  const mock = await mockProvider({ key: null });
  const { key, provider } = await doctor(sandbox({ env: { OLLAMA_HOST: mock.url } }));
  expect([key.status, provider.status]).toEqual(["ok", "ok"]);
  expect(provider.detail).toContain(MOCK_MODEL);
});

test("a model that is not listed is a warning", async () => {
  const { code, provider } = await doctor(sandbox({ config: (await mockProvider()).config() }), ["-m", "mock-modle"]);
  expect([code, provider.status]).toEqual([0, "warn"]);
  expect(provider.fix).toContain(`Did you mean ${MOCK_MODEL}?`);
});

test("a config that does not parse fails alone, and is not quoted", async () => {
  const { code, json, config, stdout } = await doctor(sandbox({ config: `api_key = "${MOCK_KEY}` }));
  expect([code, json.ok]).toEqual([1, false]);
  expect(json.error).toEqual({ code: "config", message: config.detail, hint: config.fix });
  expect(json.checks.filter(({ status }) => status === "fail")).toEqual([config]);
  expect(stdout).not.toContain(MOCK_KEY);
});

test.each([
  ['openai_api_key = "abcdefgh"', 0o644, "warn"],
  ['[providers.a]\napi_key = "abcdefgh"', 0o640, "warn"],
  ['[providers.a]\napi_key = "abcdefgh"', 0o600, "ok"],
  ['[providers.a]\napi_key_env = "A"\nbase_url = "http://127.0.0.1/v1"', 0o644, "ok"],
  ["retires = 1", 0o600, "warn"],
])("the config %j with mode %i is %s", async (text, mode, status) => {
  const box = sandbox({ config: text });
  chmodSync(box.configFile, mode);
  expect((await doctor(box)).config.status).toBe(status);
});

test("a missing key fails", async () => {
  const { code, key } = await doctor(
    sandbox({ config: 'provider = "openai"\n[providers.openai]\napi_key_env = "MY_KEY"' }),
  );
  expect([code, key.status]).toEqual([1, "fail"]);
  expect(key.fix).toContain("MY_KEY");
});

test("a refused key fails, and is hidden when the server echoes it", async () => {
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch: () => Response.json({ error: { message: `Bad key ${MOCK_KEY}` } }, { status: 401 }),
  });
  const box = sandbox({ env: { OPENAI_API_KEY: MOCK_KEY, OPENAI_BASE_URL: server.url.href } });
  const { key, json, stdout } = await doctor(box).finally(() => server.stop(true));
  expect([key.status, json.error.code]).toEqual(["fail", "auth"]);
  expect(key.detail).toContain("Bad key");
  expect(stdout).not.toContain(MOCK_KEY);
});

test("a provider or a key command that hangs is given up on", async () => {
  const mock = await mockProvider({ holdList: gate() });
  const silent = await doctor(sandbox({ config: mock.config() }), ["--timeout", "0.5"]);
  expect([silent.code, silent.provider.status, silent.json.error.code]).toEqual([1, "fail", "timeout"]);
  const stuck = await doctor(sandbox({ config: `${mock.config()}api_key_cmd = "exec sleep 600"` }), [
    "--timeout",
    "0.2",
  ]);
  expect([stuck.key.status, stuck.json.error.code]).toEqual(["fail", "timeout"]);
});

test("a command provider is looked up and not run", async () => {
  const box = sandbox({ config: 'provider = "a"\n[providers.a]\ncommand = ["test-agent"]' });
  const env = { PATH: join(box.home, "bin") };
  expect((await doctor(box, [], env)).provider.status).toBe("fail");
  box.write("bin/test-agent", TELLTALE, 0o755);
  expect((await doctor(box, [], env)).provider.status).toBe("ok");
  expect(existsSync(join(box.home, "ran"))).toBe(false);
});

test("man pages are read, and their absence is a warning", async () => {
  const box = sandbox();
  expect((await doctor(box, [], { MANPATH: join(import.meta.dirname, "fixtures/man") })).manuals.status).toBe("ok");
  expect((await doctor(box, [], { MANPATH: box.home })).manuals.status).toBe("warn");
});

test.each([
  ["bash", ".bashrc", 'eval "$(yo init bash)"\r\n', "ok"],
  ["bash", ".bashrc", '# eval "$(yo init bash)"', "warn"],
  ["zsh", ".bashrc", 'eval "$(yo init bash)"', "warn"],
  ["zsh", ".zshrc", 'eval "$(~/bin/yo init zsh)" # yo', "ok"],
  ["fish", ".config/fish/conf.d/yo.fish", "yo init fish | source", "ok"],
  ["pwsh", ".config/powershell/profile.ps1", "\ufeffyo init powershell | Out-String | Invoke-Expression", "ok"],
])("in %s, %s with %j is %s", async (shell, file, text, status) => {
  const box = sandbox({ env: { SHELL: `/bin/${shell}` } });
  box.write(file, shell === "pwsh" ? Buffer.from(text, "utf16le") : text);
  expect((await doctor(box)).shell.status).toBe(status);
});

test("YO_SHELL proves the shell integration", async () => {
  expect((await doctor(sandbox(), [], { YO_SHELL: "fish" })).shell).toMatchObject({ detail: "Loaded in fish." });
});

test("another yo earlier on PATH is named and not run", async () => {
  const box = sandbox();
  box.write("other/yo", TELLTALE, 0o755);
  link(executable, join(box.home, "own/yo"));
  const pathCheck = async (...folders) =>
    (await doctor(box, [], { PATH: folders.map((folder) => join(box.home, folder)).join(":") })).path;
  expect(await pathCheck("other", "own")).toMatchObject({
    status: "warn",
    detail: expect.stringContaining("~/other/yo"),
  });
  expect((await pathCheck("own", "other")).status).toBe("ok");
  expect((await pathCheck("none")).detail).toBe("yo is not on PATH.");
  expect(existsSync(join(box.home, "ran"))).toBe(false);
});

test("a launcher or shim shadows only a yo that it does not start", async () => {
  const box = sandbox();
  const wrapper = "tools/lib/node_modules/@org/yo";
  const installed = installAt(join(box.home, wrapper, "node_modules/@org/yo-platform/yo"));
  box.write(`${wrapper}/package.json`, JSON.stringify({ optionalDependencies: { "@org/yo-platform": "1.0.0" } }));
  link(box.write(`${wrapper}/bin/yo`, TELLTALE, 0o755), join(box.home, "npm/yo"));
  box.write("pnpm/yo", `#!/bin/sh\nexec node "$basedir/../${wrapper}/bin/yo" "$@"\n`, 0o755);
  box.write("tools/shims/yo", TELLTALE, 0o755);
  for (const folder of ["npm", "pnpm", "tools/shims"]) {
    const env = { PATH: join(box.home, folder) };
    const { path, install } = read(await box.exec(installed, ["doctor", "--json"], { env }));
    expect(path.status, folder).toBe("ok");
    expect(install.detail).toContain("npm install -g");
    expect((await doctor(box, [], env)).path.status, folder).toBe("warn");
  }
  expect(existsSync(join(box.home, "ran"))).toBe(false);
});
