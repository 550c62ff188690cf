import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { version } from "../package.json";
import { compile } from "../scripts/compile.ts";
import { DEFAULT_REPLY, MOCK_MODEL, mockProvider } from "./support/mock-provider.ts";
import { sandbox, temporaryFolder } from "./support/yo.ts";

async function withModel(extra = "") {
  const mock = await mockProvider();
  return { mock, box: sandbox({ config: `${extra}\n${mock.config()}` }) };
}

test("a bare question is answered, with the system and shell named", async () => {
  const { mock, box } = await withModel('instructions = "I use podman"');
  const result = await box.run(["what", "is", "ls", "-la"], { env: { SHELL: "/usr/bin/zsh" } });
  expect(result).toMatchObject({ code: 0, stdout: `${DEFAULT_REPLY}\n` });
  expect(mock.requests[0].messages).toEqual([{ role: "user", text: "what is ls -la" }]);
  expect(mock.requests[0].system).toMatch(/short.*(Linux|macOS|Windows).*zsh.*I use podman/s);
});

test("-s replaces the default prompt and keeps the instructions", async () => {
  const { mock, box } = await withModel('instructions = "I use podman"');
  await box.run(["-s", "Be a pirate", "hi"]);
  expect(mock.requests[0].system).toBe("Be a pirate\n\nI use podman");
});

test("piped text is the question, or is attached to it", async () => {
  const { mock, box } = await withModel();
  await box.shell("echo why | yo; echo log line | yo sum it up; echo unread | yo --no-stdin hi");
  const [alone, attached, ignored] = mock.requests.map(({ messages }) => messages[0].text);
  expect(alone.trim()).toBe("why");
  expect(attached).toMatch(/^sum it up\n.*log line/s);
  expect(ignored).toBe("hi");
});

test("--json prints one object; --usage and --reasoning stay off standard output", async () => {
  const { mock, box } = await withModel();
  const reply = { chunks: ["Four."], reasoning: "two and two", usage: { input: 7, output: 3 } };
  mock.reply(reply, reply);
  const { json } = await box.json(["hi"]);
  expect(json).toMatchObject({ ok: true, text: "Four.", model: MOCK_MODEL, finish: "stop", usage: reply.usage });
  const plain = await box.run(["--usage", "--reasoning", "hi"]);
  expect(plain.stdout).toBe("Four.\n");
  expect(plain.stderr).toMatch(/two and two.*7 tokens in, 3 out/s);
});

test.each([
  [["--bogus", "hi"], "Unknown option --bogus"],
  [["--modle", "x", "hi"], "Did you mean --model?"],
  [["-n", "many", "hi"], "whole number"],
  [["-T", "3", "hi"], "from 0 to 2"],
  [["--color", "red", "hi"], "auto, always, never"],
  [["-m"], "needs a value"],
  [["-n", "many", "-n5", "hi"], '-n cannot be "many"'],
  [["--timeout", "0", "hi"], "above 0"],
  [["--raw", "--no-raw", "hi"], "Unknown option --no-raw"],
  [["--usage=yes", "hi"], "takes no value"],
  [["-p", "nope", "hi"], "The providers are"],
  [["switch"], "Usage: yo switch <provider>"],
  [["switch", "opnai"], "yo ask switch opnai"],
  [["config", "set", "instructions", "be", "brief"], "quotes"],
  [[], "no question"],
])("yo %j is a usage error and sends nothing", async (args, cause) => {
  const { mock, box } = await withModel();
  expect(await box.run(args)).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining(cause) });
  expect((await box.json(args)).json).toMatchObject({ ok: false, error: { code: "usage" } });
  expect(mock.requests).toEqual([]);
});

test("help and version", async () => {
  const box = sandbox();
  expect((await box.run(["-V"])).stdout).toBe(`yo ${version}\n`);
  expect((await box.run(["--help"])).stdout).toMatch(/Examples.*yo what is ls -la.*switch <provider>.*--max-tokens/s);
  const { stdout } = await box.run(["switch", "--help"]);
  expect(stdout).toContain("yo switch ollama gemma3");
  expect((await box.run(["help", "switch"])).stdout).toBe(stdout);
  expect(stdout).not.toContain("\x1b");
  expect((await box.run(["--color", "always", "--help"])).stdout).toContain("\x1b[1m");
});

test("switch and gpt change the default, and a model stays with its provider", async () => {
  const box = sandbox({ config: "# mine\n" });
  const current = async (env) => (await box.json(["current"], { env })).json;
  expect(await current()).toEqual({ ok: true, provider: null, model: null });
  await box.run(["gpt", "gpt-x"]);
  expect(await current()).toEqual({ ok: true, provider: "openai", model: "gpt-x" });
  expect(await current({ YO_PROVIDER: "anthropic" })).toMatchObject({ model: expect.stringMatching(/^claude/) });
  expect((await box.run(["switch", "mistral"])).stderr).toContain("MISTRAL_API_KEY");
  expect(await current()).toMatchObject({ provider: "mistral", model: expect.stringMatching(/^mistral/) });
  expect(readFileSync(box.configFile, "utf8")).toContain("# mine");
});

test("the working directory can neither redirect a request nor run code", async () => {
  const { mock, box } = await withModel();
  box.write(".env", "YO_MODEL=from-dotenv\n");
  box.write("bunfig.toml", 'preload = ["./preload.js"]\n');
  box.write("preload.js", 'require("fs").writeFileSync("ran", "")');
  expect((await box.run(["hi"])).code).toBe(0);
  expect(mock.requests[0].body.model).toBe(MOCK_MODEL);
  expect(existsSync(join(box.home, "ran"))).toBe(false);
});

test("values arrive as typed, however they are spelled", async () => {
  const { mock, box } = await withModel();
  const args = [
    "ask",
    "-n9",
    "-qn50",
    `-m=${MOCK_MODEL}`,
    "-T",
    ".50",
    "-s",
    "--be=brief\n",
    "-5",
    "plus",
    "3",
    "\x01",
  ];
  expect(await box.run(args, { env: { DEBUG_CLI: "1" } })).toMatchObject({ code: 0, stdout: `${DEFAULT_REPLY}\n` });
  expect(mock.requests[0].body).toMatchObject({ model: MOCK_MODEL, temperature: 0.5 });
  expect(JSON.stringify(mock.requests[0].body)).toMatch(/tokens":50/);
  expect(mock.requests[0].system).toContain("--be=brief");
  expect(mock.requests[0].messages[0].text).toContain("-5 plus 3");
});

test.each([
  ["timeout", "0.0005", true],
  ["timeout", "2000000", true],
  ["timeout", "2000001", false],
  ["temperature", "2", true],
  ["temperature", "2.1", false],
  ["effort", "max", true],
  ["effort", "most", false],
])("the option and the setting agree on %s %s", async (name, value, ok) => {
  const { box } = await withModel();
  expect((await box.json([`--${name}`, value, "--dry-run", "hi"])).json.ok).toBe(ok);
  expect((await box.json(["config", "set", name, value])).json.ok).toBe(ok);
});

test("a bare question loads neither clipanion nor a command's file", async () => {
  const folder = temporaryFolder();
  const metafile = join(folder, "meta.json");
  await compile(join(folder, "yo"), { metafile });
  const { outputs } = JSON.parse(readFileSync(metafile, "utf8"));
  const chunkOf = (source) => Object.keys(outputs).find((chunk) => source in outputs[chunk].inputs);
  function loadedWith(...sources) {
    const chunks = new Set(sources.map(chunkOf));
    for (const chunk of chunks) {
      for (const { path, kind } of outputs[chunk].imports)
        if (kind === "import-statement" && outputs[path]) chunks.add(path);
    }
    const inputs = [...chunks].flatMap((chunk) => Object.keys(outputs[chunk].inputs));
    return inputs.filter((path) => /clipanion|typanion|^src\/commands\//.test(path)).sort();
  }
  expect(loadedWith("src/main.ts", "src/cli/start.ts", "src/ask/question.ts")).toEqual([
    "src/commands/options.ts",
    "src/commands/spec.ts",
  ]);
  expect(loadedWith("src/commands/config/get.ts")).toContain(".cache/node_modules/clipanion/index.mjs");
}, 120_000);
