import { expect, test } from "vitest";
import { gate, MOCK_KEY, MOCK_MODEL, mockProvider } from "./support/mock-provider.ts";
import { sandbox } from "./support/yo.ts";

const idsOf = (models, name) =>
  models
    .filter(({ provider }) => provider === name)
    .map(({ id }) => id)
    .sort();

test("asks Ollama and every provider with a key, reads all pages and hides non-chat models", async () => {
  const chat = ["alder", "birch", "cedar", "damson", "elm"];
  const openai = await mockProvider({
    models: ["gpt-6-luna", "text-embedding-3-small", "whisper-1", "tts-1", "dall-e-3"],
  });
  const anthropic = await mockProvider({ models: chat });
  const others = await mockProvider({ models: ["nomic-embed-text", ...chat] });
  const env = {
    OPENAI_API_KEY: MOCK_KEY,
    OPENAI_BASE_URL: `${openai.url}/v1`,
    ANTHROPIC_API_KEY: MOCK_KEY,
    ANTHROPIC_BASE_URL: anthropic.url,
    GEMINI_API_KEY: MOCK_KEY,
    GOOGLE_GEMINI_BASE_URL: others.url,
    OLLAMA_HOST: others.url,
    GROQ_BASE_URL: openai.url,
  };
  const { code, json, stderr } = await sandbox({ env }).json(["list"]);
  expect([code, json.ok, stderr]).toEqual([0, true, ""]);
  expect(idsOf(json.models, "openai")).toEqual(["gpt-6-luna"]);
  for (const name of ["anthropic", "gemini", "ollama"]) expect(idsOf(json.models, name)).toEqual(chat);
  // Groq has an address but no key, so it is not asked.
  expect(openai.requests).toHaveLength(1);
});

test("marks the current model, and not its namesake at another provider", async () => {
  const mock = await mockProvider({ models: [MOCK_MODEL, "other-model"] });
  const yo = sandbox({ config: mock.config(), env: { OLLAMA_HOST: mock.url } });
  const { models } = (await yo.json(["list"])).json;
  expect(models).toHaveLength(4);
  expect(models.filter(({ current }) => current)).toEqual([{ provider: "mock", id: MOCK_MODEL, current: true }]);

  const marked = (await yo.run(["list"])).stdout.split("\n").filter((row) => row.includes("*"));
  expect(marked).toEqual([expect.stringMatching(/mock\s.*mock-model/)]);
});

test("asks all providers at once", async () => {
  const holdList = gate();
  const mock = await mockProvider({ holdList });
  const { done } = sandbox({ config: mock.config(), env: { OLLAMA_HOST: mock.url } }).start(["list"]);
  const asked = () => mock.requests.map(({ path }) => path).sort();
  await expect.poll(asked, { timeout: 20_000, interval: 10 }).toEqual(["/api/tags", "/v1/models"]);
  holdList.release();
  expect((await done).code).toBe(0);
});

test("a provider that fails costs a notice, not the table", async () => {
  const mock = await mockProvider();
  const env = { ANTHROPIC_API_KEY: "a-revoked-key", ANTHROPIC_BASE_URL: mock.url };
  const { code, stdout, stderr } = await sandbox({ config: mock.config(), env }).run(["list"]);
  expect(code).toBe(0);
  expect(stdout).toContain("other-model");
  expect(stderr).toMatch(/anthropic.*invalid x-api-key/i);
  expect(stderr).not.toContain("a-revoked-key");
});

test("with nothing set up, says how to add a model", async () => {
  const { stdout, stderr } = await sandbox().run(["list"]);
  expect(stdout).toBe("");
  expect(stderr).toMatch(/yo setup|yo switch|API_KEY/);
});
