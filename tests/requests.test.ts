import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { APIS, DEFAULT_REPLY, gate, MOCK_KEY, MOCK_MODEL, mockProvider } from "./support/mock-provider.ts";
import { sandbox } from "./support/yo.ts";

const QUESTION = "name a river";
const ANSWERED = { code: 0, stdout: `${DEFAULT_REPLY}\n` };
const chats = (mock) => mock.requests.filter(({ method }) => method === "POST");

async function user(api, options) {
  const mock = await mockProvider(options);
  return { mock, yo: sandbox({ config: mock.config(api) }) };
}

const TUNED = {
  "openai-chat": { max_tokens: 200, temperature: 0.5, reasoning_effort: "low" },
  "openai-responses": { max_output_tokens: 200, temperature: 0.5, reasoning: { effort: "low" }, store: false },
  anthropic: { max_tokens: 200, temperature: 0.5, output_config: { effort: "low" } },
  gemini: {
    generationConfig: {
      maxOutputTokens: 200,
      temperature: 0.5,
      thinkingConfig: { thinkingLevel: expect.stringMatching(/^low$/i) },
    },
  },
  ollama: { options: { num_predict: 200, temperature: 0.5 }, think: "low" },
};

describe.each(APIS)("%s", (api) => {
  test("sends the question with no tuning, and prints text as it arrives", async () => {
    const { mock, yo } = await user(api);
    const hold = gate();
    mock.reply({ chunks: ["The Nile", " is one."], hold });
    const { seen, done } = yo.start([QUESTION]);
    await expect.poll(() => seen.stdout, { timeout: 20_000, interval: 10 }).toBe("The Nile");
    hold.release();
    expect(await done).toMatchObject({ code: 0, stdout: "The Nile is one.\n", stderr: "" });
    expect(mock.requests).toMatchObject([{ api, model: MOCK_MODEL, messages: [{ role: "user", text: QUESTION }] }]);
    expect(JSON.stringify(mock.requests[0].body)).not.toMatch(/"(temperature|\w*effort|think|thinkingLevel)":/);
  });

  test("puts the system prompt, cap, temperature and effort where they belong", async () => {
    const { mock, yo } = await user(api);
    const options = ["-s", "Answer in Welsh.", "-n", "200", "-T", "0.5", "--effort", "low"];
    expect(await yo.run([...options, QUESTION])).toMatchObject(ANSWERED);
    expect(mock.requests[0].body).toMatchObject(TUNED[api]);
    expect(mock.requests[0].system).toContain("Answer in Welsh.");
  });

  test.each([1, 2, 3])("keeps characters whole and reasoning apart under byte splits (seed %i)", async (seed) => {
    const { mock, yo } = await user(api);
    const chunks = ["Größe ", "長江 🌊", "\n\ndata: [DONE]\n", "fin"];
    mock.reply({ chunks, reasoning: "réfléchir", usage: { input: 31, output: 20, reasoning: 8 }, seed });
    expect((await yo.json([QUESTION])).json).toMatchObject({
      ok: true,
      text: chunks.join(""),
      provider: "mock",
      model: MOCK_MODEL,
      finish: "stop",
      usage: { input: 31, output: 20 },
    });
  });

  test("reads one JSON reply from a server that ignores stream", async () => {
    const { mock, yo } = await user(api);
    mock.reply({ json: true, reasoning: "Rivers, rivers." });
    const { code, stdout, stderr } = await yo.run(["--reasoning", QUESTION]);
    expect({ code, stdout }).toEqual(ANSWERED);
    expect(stderr).toContain("Rivers, rivers.");
  });

  test("an answer cut by the cap is a success with a notice", async () => {
    const { mock, yo } = await user(api);
    mock.reply({ text: "The Ni", finish: "length" });
    const { code, json, stderr } = await yo.json([QUESTION]);
    expect(code).toBe(0);
    expect(json).toMatchObject({ ok: true, text: "The Ni", finish: "length" });
    expect(stderr).toMatch(/token|cap/i);
  });
});

describe("reasoning", () => {
  const chunks = ["<th", "ink>Weigh", " it up.</thi", "nk>\n\nThe Nile"];

  test("a leading think block split across events is hidden, or goes to standard error", async () => {
    const { yo } = await user("openai-chat", { defaultReply: { chunks } });
    expect(await yo.run([QUESTION])).toMatchObject({ code: 0, stdout: "The Nile\n", stderr: "" });
    const shown = await yo.run(["--reasoning", QUESTION]);
    expect(shown).toMatchObject({ stdout: "The Nile\n", stderr: expect.stringContaining("Weigh it up.") });
  });

  test("a think tag later in the answer is text", async () => {
    const { yo } = await user("ollama", { defaultReply: "Write <think>this</think> first." });
    expect((await yo.run([QUESTION])).stdout).toBe("Write <think>this</think> first.\n");
  });
});

/** A preset whose requests go to the mock: by its own variable if it has one, else by the config. */
const PRESETS = [
  ["openai", "OPENAI_API_KEY", "OPENAI_BASE_URL", "/v1", /^\/v1\/(chat\/completions|responses)$/],
  ["openai", "AI_API_KEY", "OPENAI_BASE_URL", "/v1", /^\/v1\/(chat\/completions|responses)$/],
  ["anthropic", "ANTHROPIC_API_KEY", "ANTHROPIC_BASE_URL", "", /^\/v1\/messages$/],
  ["anthropic", "ANTHROPIC_AUTH_TOKEN", "ANTHROPIC_BASE_URL", "", /^\/v1\/messages$/],
  ["gemini", "GEMINI_API_KEY", "GOOGLE_GEMINI_BASE_URL", "", /:streamGenerateContent\?alt=sse$/],
  ["gemini", "GOOGLE_API_KEY", "GOOGLE_GEMINI_BASE_URL", "", /:streamGenerateContent\?alt=sse$/],
  ["azure", "AZURE_OPENAI_API_KEY", "AZURE_OPENAI_ENDPOINT", "/", /^\/openai\/v1\/chat\/completions$/],
  ["openrouter", "OPENROUTER_API_KEY", "OPENROUTER_BASE_URL", "/api/v1", /^\/api\/v1\/chat\/completions$/],
  ["groq", "GROQ_API_KEY", "GROQ_BASE_URL", "", /^\/openai\/v1\/chat\/completions$/],
  ["deepseek", "DEEPSEEK_API_KEY"],
  ["mistral", "MISTRAL_API_KEY"],
  ["xai", "XAI_API_KEY"],
  ["lmstudio", "LM_API_TOKEN"],
  ["llamacpp", "LLAMA_API_KEY"],
  ["vllm", "VLLM_API_KEY"],
].map(([name, keyVariable, urlVariable, suffix, path]) => ({ name, keyVariable, urlVariable, suffix, path }));

async function presetUser(keyVariable, options) {
  const { name, urlVariable, suffix } = PRESETS.find((preset) => preset.keyVariable === keyVariable);
  const mock = await mockProvider({ vendor: name, ...options });
  const env = { [keyVariable]: MOCK_KEY, ...(urlVariable && { [urlVariable]: mock.url + suffix }) };
  const config = urlVariable ? undefined : `[providers.${name}]\nbase_url = "${mock.url}/v1"\n`;
  return { mock, yo: sandbox({ env, config }) };
}

describe("presets", () => {
  test.each(PRESETS)("$keyVariable alone selects $name", async ({ name, keyVariable, path }) => {
    const { mock, yo } = await presetUser(keyVariable);
    const { json } = await yo.json(["-m", MOCK_MODEL, "-n", "200", QUESTION]);
    expect(json).toMatchObject({ ok: true, provider: name, text: DEFAULT_REPLY });
    expect(mock.requests).toMatchObject([{ path: expect.stringMatching(path ?? /^\/v1\/chat\/completions$/) }]);
  });

  test.each(["OPENAI_API_KEY", "ANTHROPIC_API_KEY", "GEMINI_API_KEY"])("%s needs no model", async (variable) => {
    const { yo } = await presetUser(variable);
    expect(await yo.run([QUESTION])).toMatchObject(ANSWERED);
  });

  test.each(["OPENAI_API_KEY", "AZURE_OPENAI_API_KEY"])("%s caps a reasoning model by its own name", async (name) => {
    const { mock, yo } = await presetUser(name);
    expect(await yo.run(["-m", "o3", "-n", "200", QUESTION])).toMatchObject(ANSWERED);
    expect(mock.requests).toMatchObject([{ body: { max_completion_tokens: 200 } }]);
  });

  test("a Responses-only model goes to that API, with a cap that it accepts", async () => {
    const { mock, yo } = await presetUser("OPENAI_API_KEY");
    expect(await yo.run(["-m", "o3-pro", "-n", "5", QUESTION])).toMatchObject(ANSWERED);
    expect(mock.requests).toMatchObject([{ path: "/v1/responses", body: { store: false, max_output_tokens: 16 } }]);
  });

  test("GOOGLE_API_KEY beats GEMINI_API_KEY", async () => {
    const { yo } = await presetUser("GOOGLE_API_KEY");
    expect(await yo.run([QUESTION], { env: { GEMINI_API_KEY: "an-older-key" } })).toMatchObject(ANSWERED);
  });

  test("extra headers are sent", async () => {
    const mock = await mockProvider();
    await sandbox({ config: `${mock.config()}headers = { X-Team = "tools" }\n` }).run([QUESTION]);
    expect(mock.requests[0].headers["x-team"]).toBe("tools");
  });

  test("Ollama's context grows to hold a long prompt", async () => {
    const { mock, yo } = await user("ollama");
    const log = "the pump was checked and found dry\n".repeat(2000);
    expect(await yo.run([QUESTION], { stdin: log })).toMatchObject(ANSWERED);
    expect(chats(mock)[0].messages[0].text).toContain(log.trim());
  });
});

describe("the choice of provider", () => {
  test("is the option, YO_PROVIDER, the config, a key, then Ollama", async () => {
    const mock = await mockProvider();
    const yo = sandbox({ env: { OLLAMA_HOST: `127.0.0.1:${mock.port}`, ANTHROPIC_BASE_URL: mock.url } });
    const chosen = async (env, ...options) => (await yo.json([...options, QUESTION], { env })).json.provider;
    const table = (name) => `[providers.${name}]\napi = "ollama"\nbase_url = "${mock.url}"\nmodel = "${MOCK_MODEL}"\n`;
    const key = { ANTHROPIC_API_KEY: MOCK_KEY };

    expect(await chosen({})).toBe("ollama");
    expect(await chosen(key)).toBe("anthropic");
    yo.write(".config/yo/config.toml", `provider = "saved"\n${["saved", "exported", "typed"].map(table).join("")}`);
    expect(await chosen(key)).toBe("saved");
    expect(await chosen({ ...key, YO_PROVIDER: "exported" })).toBe("exported");
    expect(await chosen({ ...key, YO_PROVIDER: "exported" }, "-p", "typed")).toBe("typed");
  });

  test("the model is the option, YO_MODEL, then the config", async () => {
    const { mock, yo } = await user();
    const env = { YO_MODEL: "other-model" };
    await yo.run([QUESTION], { env });
    await yo.run(["-m", "gpt-4o", QUESTION], { env });
    expect(mock.requests.map(({ model }) => model)).toEqual(["other-model", "gpt-4o"]);
  });

  test("passes over Ollama's embedding models", async () => {
    const mock = await mockProvider({ models: ["nomic-embed-text:latest", "tiny:1b"] });
    const { json } = await sandbox({ env: { OLLAMA_HOST: mock.url } }).json([QUESTION]);
    expect(json).toMatchObject({ ok: true, provider: "ollama", model: "tiny:1b" });
  });

  test("an Ollama with no chat model is no model", async () => {
    const mock = await mockProvider({ models: ["nomic-embed-text:latest"] });
    const { code, json } = await sandbox({ env: { OLLAMA_HOST: mock.url } }).json([QUESTION]);
    expect([code, json.error.code]).toEqual([2, "no_model"]);
  });
});

describe("the command provider", () => {
  function agent(script, ...args) {
    const yo = sandbox();
    const command = JSON.stringify(["sh", yo.write("agent.sh", script), ...args]);
    yo.write(".config/yo/config.toml", `[providers.agent]\napi = "command"\ncommand = ${command}\n`);
    return yo;
  }

  test("gets the prompt on standard input and its arguments untouched", async () => {
    const yo = agent('cat > "$HOME/prompt"; printf "%s" "$1"', "two words; $HOME");
    const result = await yo.run(["-p", "agent", "-s", "Answer in Welsh.", QUESTION]);
    expect(result).toMatchObject({ code: 0, stdout: "two words; $HOME\n" });
    expect(readFileSync(join(yo.home, "prompt"), "utf8")).toMatch(/Answer in Welsh\.[\s\S]*name a river/);
  });

  test("may leave a long prompt unread", async () => {
    const result = await agent("echo Nile").run(["-p", "agent", QUESTION], { stdin: "water ".repeat(100_000) });
    expect(result).toMatchObject({ code: 0, stdout: "Nile\n" });
  });

  test("a failure quotes the program and keeps its text", async () => {
    const result = await agent("echo The Ni; echo out of ink >&2; exit 3").run(["-p", "agent", QUESTION]);
    expect(result).toMatchObject({ code: 1, stdout: "The Ni\n", stderr: expect.stringContaining("out of ink") });
  });

  test("a silent program times out", async () => {
    const { code, json } = await agent("exec sleep 60").json(["-p", "agent", "--timeout", "0.3", QUESTION]);
    expect([code, json.error.code]).toEqual([1, "timeout"]);
  });

  test("a missing program is named", async () => {
    const yo = sandbox({ config: '[providers.agent]\napi = "command"\ncommand = ["./not-installed"]\n' });
    const { code, stderr } = await yo.run(["-p", "agent", QUESTION]);
    expect(code).toBeGreaterThan(0);
    expect(stderr).toContain("not-installed");
  });

  test("is never chosen automatically", async () => {
    expect(await agent("echo Nile").run([QUESTION])).toMatchObject({ code: 2, stdout: "" });
  });
});
