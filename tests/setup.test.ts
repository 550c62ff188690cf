import { existsSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { parse } from "smol-toml";
import { describe, expect, onTestFinished, test } from "vitest";
import { APIS, DEFAULT_REPLY, gate, MOCK_KEY, MOCK_MODEL, mockProvider } from "./support/mock-provider.ts";
import { KEYS, startInTerminal, yoInTerminal } from "./support/terminal.ts";
import { executable, sandbox } from "./support/yo.ts";

// Keeps these tests out of the keychain of whoever runs them.
const SETUP = ["setup", "--no-keychain"];
const saved = (box) => parse(readFileSync(box.configFile, "utf8"));
const answer = async (box) => (await box.run(["hi"])).stdout.trim();

async function openaiUser({ config, env, ...options } = {}) {
  const mock = await mockProvider(options);
  return { mock, box: sandbox({ config, env: { OPENAI_BASE_URL: mock.baseUrl("openai-chat"), ...env } }) };
}

async function converse(terminal, ...steps) {
  for (const [prompt, typed] of steps) {
    await terminal.waitFor(prompt);
    terminal.type(typed);
  }
}

describe("with no terminal", () => {
  test.each(APIS)("sets up a server that speaks %s", async (api) => {
    const mock = await mockProvider();
    const box = sandbox();
    const options = ["-p", "work", "--api", api, "--base-url", mock.baseUrl(api)];
    const { json } = await box.json([...SETUP, ...options], { stdin: `\ufeff${MOCK_KEY}\r\n` });
    expect(json).toMatchObject({ provider: "work", model: MOCK_MODEL, checked: true, keyStore: "config" });
    expect(statSync(box.configFile).mode & 0o777).toBe(0o600);
    expect(await answer(box)).toBe(DEFAULT_REPLY);
  });

  test("a rejected key is not saved, unless the check is skipped", async () => {
    const { mock, box } = await openaiUser();
    const refused = await box.run([...SETUP, "-p", "openai"], { stdin: "wrong-key-123" });
    expect(refused.code).toBe(1);
    expect(refused.stderr).toContain("Nothing was saved");
    expect(refused.stderr).not.toContain("wrong-key-123");
    expect(existsSync(box.configFile)).toBe(false);
    await box.run([...SETUP, "-p", "openai", "--no-check"], { stdin: "wrong-key-123" });
    expect(saved(box).providers.openai.api_key).toBe("wrong-key-123");
    expect(mock.requests).toHaveLength(1);
  });

  test("OpenRouter's public list of models does not vouch for a key", async () => {
    const server = createServer(({ url }, response) =>
      url === "/key" ? response.writeHead(401).end("{}") : response.end('{"data":[{"id":"m"}]}'),
    );
    await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
    onTestFinished(() => void server.close());
    const box = sandbox({ env: { OPENROUTER_BASE_URL: `http://127.0.0.1:${server.address().port}` } });
    expect((await box.json([...SETUP, "-p", "openrouter"], { stdin: "wrong-key" })).json.error.code).toBe("auth");
  });

  test.each([
    'source = "openai"\nopenai_api_key = "stale"',
    '[providers.openai]\napi_key_cmd = "echo stale"',
    '[providers.openai]\napi_key_env = "OLD"',
  ])("the new key replaces %j", async (config) => {
    const { box } = await openaiUser({ config: `# mine\n${config}\n`, env: { OLD: "stale", OPENAI_API_KEY: "stale" } });
    await box.run([...SETUP, "-p", "openai"], { stdin: MOCK_KEY });
    expect(await answer(box)).toBe(DEFAULT_REPLY);
    expect(readFileSync(box.configFile, "utf8")).toContain("# mine");
  });

  test("a key in the environment is used, and not copied", async () => {
    const { box } = await openaiUser({ env: { OPENAI_API_KEY: MOCK_KEY } });
    expect((await box.run([...SETUP, "-p", "openai", "-m", "o3"])).stdout).toContain("OPENAI_API_KEY");
    expect(saved(box)).toEqual({ version: 1, provider: "openai", model: "o3" });
  });

  test.each([
    [[], MOCK_KEY, "--provider"],
    [["-p", "opnai"], MOCK_KEY, "Did you mean openai"],
    [["--base-url", "example.com"], MOCK_KEY, "http://"],
    [["-p", "openai"], "one\ntwo", "one word"],
    [["-p", "openai"], `OPENAI_API_KEY=${MOCK_KEY}`, "key alone"],
    [["-p", "openai"], "k".repeat(20_000), "16 KiB"],
  ])("bad input %# is exit 2", async (options, stdin, message) => {
    const { mock, box } = await openaiUser();
    const { code, stderr } = await box.run([...SETUP, ...options], { stdin });
    expect([code, mock.requests.length, existsSync(box.configFile)]).toEqual([2, 0, false]);
    expect(stderr).toContain(message);
  });
});

describe("on a terminal", () => {
  const NO_TOOLS = ["Turn tools on?", KEYS.enter];
  const NO_STARTUP_LINE = ["Add it to ~/.bashrc?", KEYS.enter];

  test("asks again for a rejected key, shows no key, and searches many models", async () => {
    const models = Array.from({ length: 200 }, (_, index) => `model-${index}`);
    const { box } = await openaiUser({ models });
    const terminal = yoInTerminal(box, SETUP);
    await converse(
      terminal,
      [/Found no API key.*Which provider/s, KEYS.enter],
      ["API key for openai", `wrong-key-123${KEYS.enter}`],
      [/HTTP 401.*API key for openai/s, `${MOCK_KEY}${KEYS.enter}`],
      ["Which model?", "zzz"],
      ["No matches", KEYS.enter],
      ["Nothing matches", `${KEYS.backspace.repeat(3)}l-177`],
      ["model-177", KEYS.enter],
      NO_TOOLS,
      NO_STARTUP_LINE,
    );
    expect(await terminal.exitCode()).toBe(0);
    expect(terminal.raw()).not.toMatch(/wrong-key|mock-key/);
    expect(saved(box)).toMatchObject({ model: "model-177", providers: { openai: { api_key: MOCK_KEY } } });
    expect(await answer(box)).toBe(DEFAULT_REPLY);
  });

  test("shows what it found, and needs no key for Ollama", async () => {
    const mock = await mockProvider();
    const box = sandbox({ env: { OLLAMA_HOST: mock.url, GROQ_API_KEY: "unused-key" } });
    const terminal = yoInTerminal(box, SETUP);
    await converse(
      terminal,
      [/ollama: running.*groq: key in GROQ_API_KEY.*Which provider/s, KEYS.enter],
      ["Which model?", KEYS.down + KEYS.enter],
      NO_TOOLS,
      NO_STARTUP_LINE,
    );
    expect(await terminal.exitCode()).toBe(0);
    expect(saved(box)).toEqual({ version: 1, provider: "ollama", model: "other-model", tools: false });
  });

  test("asks about tools until it has an answer", async () => {
    const box = sandbox({ env: { OLLAMA_HOST: (await mockProvider()).url } });
    const setUp = async (...steps) => {
      const terminal = yoInTerminal(box, [...SETUP, "-p", "ollama"]);
      await converse(terminal, ["Which model?", KEYS.enter], ...steps);
      expect(await terminal.exitCode()).toBe(0);
      return saved(box).tools;
    };
    expect(await setUp(["Turn tools on?", KEYS.ctrlC])).toBeUndefined();
    expect(await setUp(["Turn tools on?", "y"], NO_STARTUP_LINE)).toBe(true);
    expect(await setUp(NO_STARTUP_LINE)).toBe(true);
  });

  test("adds a server, whose wrong address can be mended", async () => {
    const { mock, box } = await openaiUser({ key: null });
    const terminal = yoInTerminal(box, SETUP);
    await converse(
      terminal,
      ["Which provider?", `another${KEYS.enter}`],
      ["Which API", KEYS.enter],
      ["Address", box.env.OLLAMA_HOST + KEYS.enter],
      ["A name for it", KEYS.enter],
      ["Enter for none", KEYS.enter],
      ["What now?", KEYS.down + KEYS.enter],
      [/What now.*Address, such/s, KEYS.ctrlU + mock.baseUrl("openai-chat") + KEYS.enter],
      ["Which model?", KEYS.enter],
      NO_TOOLS,
      NO_STARTUP_LINE,
    );
    expect(await terminal.exitCode()).toBe(0);
    expect(saved(box).providers.custom.base_url).toBe(mock.baseUrl("openai-chat"));
    expect(await answer(box)).toBe(DEFAULT_REPLY);
  });

  const STEPS = [
    ["Which provider?", KEYS.enter],
    ["API key for", MOCK_KEY + KEYS.enter],
    ["Which model?", KEYS.enter],
  ];

  test.each([
    ["ctrlC", 0],
    ["ctrlD", 1],
    ["escape", 2],
    ["ctrlC", 2],
  ])("%s at step %i changes nothing and restores the terminal", async (key, step) => {
    const { box } = await openaiUser();
    const script = 'before=$(stty -g); "$0" "$@"; echo "exit $?"; [ "$before" = "$(stty -g)" ] && echo restored';
    const terminal = startInTerminal("sh", ["-c", script, executable, ...SETUP], { env: box.env, cwd: box.home });
    await converse(terminal, ...STEPS.slice(0, step), [STEPS[step][0], KEYS[key]]);
    await terminal.exitCode();
    expect(terminal.screen()).toMatch(/Nothing was changed.*exit 130\nrestored/s);
    expect(terminal.raw().lastIndexOf("\x1b[?25h")).toBeGreaterThan(terminal.raw().lastIndexOf("\x1b[?25l"));
    expect(existsSync(box.configFile)).toBe(false);
  });

  test("Ctrl-C ends a check that hangs", async () => {
    const { mock, box } = await openaiUser({ holdList: gate() });
    const terminal = yoInTerminal(box, SETUP);
    await converse(terminal, ...STEPS.slice(0, 2), [() => mock.requests.length > 0, KEYS.ctrlC]);
    expect(await terminal.exitCode()).toBe(130);
    expect(existsSync(box.configFile)).toBe(false);
  });

  test.each([
    [["--color", "never"], {}],
    [[], { NO_COLOR: "1" }],
  ])("has no colour with %j %j", async (options, env) => {
    const terminal = yoInTerminal(sandbox({ env }), [...SETUP, ...options]);
    await converse(terminal, ["Which provider?", KEYS.ctrlC]);
    await terminal.exitCode();
    expect(terminal.raw()).not.toMatch(/\[(3\d|9\d)m/);
  });
});
