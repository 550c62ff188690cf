// The tool loop through the executable, against a mock that refuses what each vendor would.
import { describe, expect, test } from "vitest";
import { APIS, MOCK_KEY } from "./support/mock-provider.ts";
import { NOTE, QUESTION, read, run, toolUser } from "./support/tools.ts";

const ASK = ["--tools", QUESTION];
const BUILT_IN = ["find_examples", "list_files", "read_file", "read_manual", "run_command", "search_files"];
const holding = (text) => expect.stringContaining(text);

describe.each(APIS)("%s", (api) => {
  test("runs parallel calls under any split, replays signed reasoning, and prints only the answer", async () => {
    const { mock, yo, asked, last, refusals } = await toolUser(api);
    mock.reply(
      { text: "Let me look.", reasoning: "Two files.", redacted: true, calls: [read(), read("café.txt")], seed: 7 },
      { reasoning: "One more.", calls: [{ name: "list_files" }] },
      "Tangerine.",
    );
    const { code, stdout, stderr } = await yo.run(ASK);
    expect(refusals()).toEqual([]);
    expect({ code, stdout }).toEqual({ code: 0, stdout: "Tangerine.\n" });
    expect(stderr.match(/read_file|list_files/g)).toEqual(["read_file", "read_file", "list_files"]);
    expect(
      asked()[0]
        .tools.map(({ name }) => name)
        .sort(),
    ).toEqual(BUILT_IN);
    expect(last().results.map(({ text }) => text)).toEqual([holding(NOTE), holding("Mondays"), holding("note.txt")]);
  });

  test("--json lists the steps and sums the usage, also from a server that does not stream", async () => {
    const { mock, yo } = await toolUser(api);
    mock.reply(
      { reasoning: "Look.", calls: [read()], usage: { input: 100, output: 10 }, json: true },
      { text: "Tangerine.", usage: { input: 200, output: 5 } },
    );
    const { json } = await yo.json(ASK);
    expect(json).toMatchObject({ ok: true, text: "Tangerine.", finish: "stop", usage: { input: 300, output: 15 } });
    expect(json.steps).toEqual([{ tool: "read_file", input: read().input, approved: true, output: holding(NOTE) }]);
  });

  test("after --max-steps, one more request asks for the answer", async () => {
    const { mock, yo, asked, refusals } = await toolUser(api);
    mock.reply({ reasoning: "One.", calls: [read()] }, { reasoning: "Two.", calls: [read("café.txt")] }, "Enough.");
    const { stdout } = await yo.run(["--max-steps", "2", ...ASK]);
    expect(refusals()).toEqual([]);
    expect(asked().map(({ mayCall }) => mayCall)).toEqual([true, true, false]);
    expect(stdout).toBe("Enough.\n");
  });

  test("tells the model of an unknown tool, a wrong input and a failure, and goes on", async () => {
    const { mock, yo, last, refusals } = await toolUser(api);
    const calls = [{ name: "no such.tool" }, { name: "read_file", input: { path: 7 } }, read("gone.txt"), read()];
    mock.reply({ calls }, "Done.");
    const { stdout } = await yo.run(ASK);
    expect(refusals()).toEqual([]);
    expect(stdout).toBe("Done.\n");
    expect(last().results.map(({ text }) => text)).toEqual(["no such.tool", "path", "gone.txt", NOTE].map(holding));
  });

  test("runs no call of a stream that broke off", async () => {
    const { mock, yo, exists } = await toolUser(api, { settings: 'allow = ["touch"]\nretries = 0' });
    mock.reply({ calls: [run("touch made")], cut: true });
    expect((await yo.run(ASK)).code).toBe(1);
    expect(exists("made")).toBe(false);
  });

  test("a follow-up keeps what was found, and a plain question holds no tools", async () => {
    const { mock, yo, last, refusals } = await toolUser(api);
    mock.reply({ reasoning: "Look.", calls: [read()] }, "Tangerine.");
    await yo.run(ASK);
    await yo.run(["-c", "--tools", "how do I sort them with sort -r"]);
    expect(JSON.stringify(last().messages)).toContain(NOTE);
    const { json } = await yo.json([QUESTION]);
    expect(refusals()).toEqual([]);
    expect(JSON.stringify(last().body)).not.toMatch(/tool/i);
    expect(json).not.toHaveProperty("steps");
  });
});

test.each(["openai-chat", "openai-responses", "anthropic"])("%s: cut arguments never run", async (api) => {
  const { mock, yo, last, refusals, exists } = await toolUser(api, { settings: 'allow = ["touch"]' });
  const cut = { name: "run_command", json: '{"command": "touch cut' };
  mock.reply({ calls: [cut, run("touch whole")], finish: "stop" }, "Done.");
  const { stdout } = await yo.run(ASK);
  expect(refusals()).toEqual([]);
  expect([stdout, exists("cut"), exists("whole")]).toEqual(["Done.\n", false, true]);
  expect(last().results[0].text).toContain("JSON");
});

test.each([
  ["no index", "openai-chat", { firstIndex: null }],
  ["an index from 1", "openai-chat", { firstIndex: 1 }],
  ["a late name", "openai-chat", { lateName: true }],
  ["no id", "openai-chat", { id: null }],
  ["no id", "gemini", { id: null }],
  ["no id", "ollama", { id: null }],
  ["DeepSeek's reasoning", "openai-chat", { vendor: "deepseek", reasoning: "Look." }],
  ["Gemini's signature", "openai-chat", { vendor: "gemini" }],
])("takes calls with %s through %s", async (_, api, { id, vendor, ...quirk }) => {
  const { mock, yo, last, refusals } = await toolUser(api, { vendor });
  mock.reply({ calls: [read(), read("café.txt")].map((call) => ({ ...call, id })), ...quirk });
  await yo.run(ASK);
  expect(refusals()).toEqual([]);
  expect(last().results.map(({ text }) => text)).toEqual([holding(NOTE), holding("Mondays")]);
});

test("a model that calls on past the last step runs nothing more", async () => {
  const { mock, yo, asked, exists } = await toolUser("ollama", { settings: 'allow = ["touch"]' });
  mock.reply({ calls: [run("touch first")] }, { calls: [run("touch second")] });
  const { code } = await yo.run(["--max-steps", "1", ...ASK]);
  expect([code, asked().length, exists("first"), exists("second")]).toEqual([1, 2, true, false]);
});

test("a call that nobody offered does not run", async () => {
  const { mock, yo, asked, exists } = await toolUser("openai-chat", { settings: 'allow = ["touch"]' });
  mock.reply({ text: "Here.", calls: [run("touch made")] });
  await yo.run([QUESTION]);
  expect([asked().length, exists("made")]).toEqual([1, false]);
});

test("a secret in a result is masked before it is sent or stored", async () => {
  const { mock, yo, last } = await toolUser();
  const secret = `ghp_${"a1B2c3D4e5F6".repeat(3)}`;
  yo.write("note.txt", `The token is ${secret}\n`);
  mock.reply({ calls: [read()] });
  const { stdout } = await yo.json(ASK);
  for (const text of [last().results[0].text, stdout, (await yo.run(["history", "export"])).stdout]) {
    expect(text).toContain("The token is");
    expect(text).not.toContain(secret);
  }
});

test.each([[["cmd", "print my notes"]], [["fix", "cat notes.txt"]]])("%j looks before it proposes", async (args) => {
  const { mock, yo, last, refusals } = await toolUser("anthropic");
  mock.reply({ reasoning: "Look.", calls: [{ name: "list_files" }] }, "cat note.txt");
  const { json } = await yo.json(["--tools", ...args]);
  expect(refusals()).toEqual([]);
  expect(json).toMatchObject({ command: "cat note.txt", steps: [{ tool: "list_files" }] });
  expect(last().results[0].text).toContain("note.txt");
});

test("`tools = true` holds only on a terminal, and --no-tools overrides it", async () => {
  const { yo, asked, terminal } = await toolUser("openai-chat", { settings: "tools = true" });
  await yo.run([QUESTION]);
  await terminal([QUESTION]).exitCode();
  await terminal(["--no-tools", QUESTION]).exitCode();
  expect(asked().map(({ tools }) => tools.length > 0)).toEqual([false, true, false]);
});

describe.each(["ollama", "openai-chat"])("a model with no tools, through %s", (api) => {
  const options = { settings: "tools = true", models: ["no-tools"] };

  test("is an error with --tools", async () => {
    const { yo } = await toolUser(api, options);
    const { code, stdout, stderr } = await yo.run(["-m", "no-tools", ...ASK]);
    expect({ code, stdout, stderr }).toEqual({ code: 1, stdout: "", stderr: holding("--no-tools") });
  });

  test("gives a notice and a plain answer with `tools = true`", async () => {
    const { mock, terminal } = await toolUser(api, options);
    mock.reply("A plain answer.");
    const screen = terminal(["-m", "no-tools", QUESTION]);
    expect(await screen.exitCode()).toBe(0);
    expect(screen.text()).toMatch(/\btools\b.*A plain answer\./s);
  });
});

test("OpenAI's newest models get their tools through the Responses API", async () => {
  const { mock, yo, asked } = await toolUser();
  yo.write(".config/yo/config.toml", "");
  mock.reply({ reasoning: "Look.", calls: [read()] }, "Tangerine.");
  const env = { OPENAI_API_KEY: MOCK_KEY, OPENAI_BASE_URL: mock.baseUrl("openai-chat") };
  const { stdout } = await yo.run(["-m", "gpt-6-luna", ...ASK], { env });
  expect(stdout).toBe("Tangerine.\n");
  expect(asked().at(-1)).toMatchObject({ api: "openai-responses", results: [{ text: holding(NOTE) }] });
});
