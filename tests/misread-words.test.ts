// Lines that start with a command's name, and may or may not mean that command.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { DEFAULT_REPLY, mockProvider } from "./support/mock-provider.ts";
import { yoInTerminal } from "./support/terminal.ts";
import { root, sandbox } from "./support/yo.ts";

const MANPATH = join(root, "tests/fixtures/man");
const AFTER_FAILURE = { YO_LAST_COMMAND: "./report", YO_LAST_STATUS: "1" };
const AS_QUESTION = "You are yo";

async function user(env) {
  const mock = await mockProvider();
  const box = sandbox({ config: mock.config(), env: { MANPATH, ...env } });
  box.write("notes.md", "Tea at five.\n");
  /** Runs a line, and returns the last request's system prompt and the text of its messages. */
  async function send(line, options) {
    expect(await box.run(line.split(" "), options)).toMatchObject({ code: 0 });
    const { system, messages } = mock.requests.at(-1);
    return { system, texts: messages.map(({ text }) => text) };
  }
  return { mock, box, send };
}

describe("after -c or -C", () => {
  test.each([
    ["-c fix the spelling", "fix the spelling"],
    ["-C poem fix line 2", "fix line 2"],
    ["-c translate it to French", "translate it to French"],
    ["-c translate it --to French", "translate it to French"],
    ["-c summarize that", "summarize that"],
    ["-c summarise in one line", "summarise in one line"],
    ["-c explain it more simply", "explain it more simply"],
    ["-c explain more", "explain more"],
    ["-c list them", "list them"],
    ["-c switch languages", "switch languages"],
  ])("yo %s is a follow-up", async (line, words) => {
    const { send } = await user(AFTER_FAILURE);
    await send("-C poem write a haiku");
    expect(await send(line)).toEqual({
      system: expect.stringContaining(AS_QUESTION),
      texts: ["write a haiku", DEFAULT_REPLY, words],
    });
  });

  test.each([
    ["-c summarize notes.md", "Summarize what", "Tea at five."],
    ["-c translate notes.md to Thai", "into Thai", "Tea at five."],
    ["-c translate good night --to Thai", "into Thai", "good night"],
    ["-c code it in Rust", "Write the code", "code it in Rust"],
    ["-c fix it should skip the logs", "A shell command", "hint: it should skip the logs"],
    ["-c summarize -f notes.md", "Summarize what", "Tea at five."],
    ["-c summarize The meeting has moved", "Summarize what", "The meeting has moved"],
    ["-c fix", "A shell command", "./report"],
    ["-c cmd only here", "one shell command", "only here"],
    ["cmd -c only here", "one shell command", "only here"],
  ])("yo %s is still the command", async (line, prompt, words) => {
    const { mock, send } = await user(AFTER_FAILURE);
    mock.reply("A haiku.", "```sh\nls\n```");
    await send("write a haiku");
    const { system, texts } = await send(line);
    expect(system).toContain(prompt);
    expect(texts).toEqual(["write a haiku", "A haiku.", expect.stringContaining(words)]);
  });

  test.each([
    ["-C build fix this", "A shell command"],
    ["-c summarize briefly", "Summarize what"],
    ["-c doc in jsdoc style", "Write documentation"],
  ])("yo %s with piped text is still the command", async (line, prompt) => {
    const { mock, send } = await user();
    mock.reply("```sh\nls\n```");
    expect((await send(line, { stdin: "error: no rule\n" })).system).toContain(prompt);
  });

  test("yo -c chat still chats, and a setting is never sent", async () => {
    const { mock, box, send } = await user();
    await send("write a haiku");
    expect((await box.run(["-c", "config", "set", "model", "x"])).code).toBe(2);
    expect(mock.requests).toHaveLength(1);
    expect((await send("-c chat", { stdin: "another\n" })).texts).toEqual(["write a haiku", DEFAULT_REPLY, "another"]);
  });
});

test.each([
  ["fix the grammar in this sentence: he go home", undefined, "fix the grammar in this sentence: he go home"],
  ["fix the spelling", "I recieve it", "fix the spelling\n\nI recieve it"],
])("yo %s is a question, and the last command is not sent", async (line, stdin, text) => {
  const { send } = await user(AFTER_FAILURE);
  expect(await send(line, { stdin })).toEqual({ system: expect.stringContaining(AS_QUESTION), texts: [text] });
});

test.each([
  ["hello to spanish", undefined, "spanish", "hello"],
  ["go to bed into Swiss German", undefined, "Swiss German", "go to bed"],
  ["hello to Hawaiian", undefined, "Hawaiian", "hello"],
  ["hello in español", undefined, "español", "hello"],
  ["this to French", "good night", "French", "good night"],
  ["-f notes.md in Thai", undefined, "Thai", "File: notes.md\n```\nTea at five.\n```"],
  ["say it in English --to Thai", undefined, "Thai", "say it in English"],
])("yo translate %s", async (line, stdin, language, text) => {
  const { send } = await user();
  const system = expect.stringContaining(`into ${language}.`);
  expect(await send(`translate ${line}`, { stdin })).toEqual({ system, texts: [text] });
});

test("yo translate go to bed names no language", async () => {
  const { box } = await user();
  const result = await box.run(["translate", "go", "to", "bed"]);
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining("The language is missing") });
});

describe("a default model for OpenAI", () => {
  // None of these commands makes a request.
  const atOpenAi = (config) => sandbox({ config, env: { OPENAI_BASE_URL: undefined } });

  test.each(["gpt pricing", "switch openai pricing", "gpt fine-tuning", "gpt 5"])(
    "yo %s saves nothing",
    async (line) => {
      const box = atOpenAi();
      const { code, stderr } = await box.run(line.split(" "));
      expect(code).toBe(2);
      expect(stderr).toContain("yo config set model");
      expect(stderr).toContain(`yo ask ${line}`);
      expect(existsSync(box.configFile)).toBe(false);
    },
  );

  test.each(["gpt-9-nova", "o3", "ft:gpt-4o:acme::a1", "computer-use-preview", "listed", "quick"])(
    "%s is saved",
    async (model) => {
      const box = atOpenAi('[aliases]\nquick = { model = "gpt-4o-mini" }\n');
      box.write(".cache/yo/models.json", '{"openai":["listed"]}');
      expect((await box.run(["gpt", model])).code).toBe(0);
      expect(readFileSync(box.configFile, "utf8")).toContain(`model = "${model}"`);
    },
  );

  test("config set saves any word, and so does yo gpt for another server", async () => {
    expect((await atOpenAi().run(["config", "set", "model", "pricing"])).code).toBe(0);
    expect((await sandbox().run(["gpt", "mistral"])).stdout).toBe("Now using openai mistral\n");
  });
});

describe("yo explain", () => {
  async function onTerminal(box, line) {
    const terminal = yoInTerminal(box, ["explain", ...line.split(" ")]);
    expect(await terminal.exitCode()).toBe(0);
    return terminal.text();
  }

  test.each(["time complexity", "docker volumes"])("%s is a question on a terminal", async (line) => {
    const { mock, box } = await user();
    expect(await onTerminal(box, line)).toContain(`yo explain -- ${line}`);
    expect(mock.requests.at(-1).messages).toMatchObject([{ text: `explain ${line}` }]);
  });

  test("annotates a subcommand, and anything with --, with --json, in a pipe or with no model", async () => {
    const { mock, box } = await user();
    expect(await onTerminal(box, "git rebase")).toMatch(/^\s*rebase\s+\w/m);
    expect(await onTerminal(box, "-- docker volumes")).toMatch(/^docker volumes\n/);
    expect(await onTerminal(box, "--json docker volumes")).toContain('"parts"');
    expect((await box.run(["explain", "docker", "volumes"])).stdout).toMatch(/^docker volumes\n/);
    expect(mock.requests).toEqual([]);
    expect(await onTerminal(sandbox({ env: { MANPATH } }), "docker volumes")).toMatch(/^docker volumes\n/);
  });
});
