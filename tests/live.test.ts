// Real providers, for a key holder: `YO_LIVE_TESTS=1 OPENAI_API_KEY=… npm test -- tests/live.test.ts`.
// Each provider costs two short requests. Without the switch and a key, no live test is registered.
import { describe, expect, test } from "vitest";
import { sandbox } from "./support/yo.ts";

/** The first variable switches a provider on; the others are passed along. */
const PROVIDERS = {
  openai: ["OPENAI_API_KEY", "OPENAI_BASE_URL"],
  anthropic: ["ANTHROPIC_API_KEY", "ANTHROPIC_BASE_URL"],
  gemini: ["GEMINI_API_KEY", "GOOGLE_GEMINI_BASE_URL"],
  azure: ["AZURE_OPENAI_API_KEY", "AZURE_OPENAI_ENDPOINT"],
  openrouter: ["OPENROUTER_API_KEY", "OPENROUTER_BASE_URL"],
  groq: ["GROQ_API_KEY", "GROQ_BASE_URL"],
  deepseek: ["DEEPSEEK_API_KEY"],
  mistral: ["MISTRAL_API_KEY"],
  xai: ["XAI_API_KEY"],
  ollama: ["OLLAMA_HOST"],
};
const SHARED = ["YO_MODEL", "HTTPS_PROXY", "NO_PROXY", "NODE_EXTRA_CA_CERTS"];

function liveProviders(env) {
  return env.YO_LIVE_TESTS === "1" ? Object.keys(PROVIDERS).filter((name) => env[PROVIDERS[name][0]]) : [];
}

test("a live test needs both the switch and a key", () => {
  expect(liveProviders({ XAI_API_KEY: "key" })).toEqual([]);
  expect(liveProviders({ YO_LIVE_TESTS: "1" })).toEqual([]);
  expect(liveProviders({ YO_LIVE_TESTS: "1", XAI_API_KEY: "key" })).toEqual(["xai"]);
});

for (const provider of liveProviders(process.env)) {
  describe(provider, { timeout: 120_000 }, () => {
    // An unset variable clears the sandbox's stand-in address, so the preset's own is used.
    const passed = [...PROVIDERS[provider], ...SHARED].map((name) => [name, process.env[name]]);
    const user = () => sandbox({ env: { ...Object.fromEntries(passed), YO_PROVIDER: provider } });

    test("answers within a cap, and counts tokens", async () => {
      const { json } = await user().json(["-n", "2000", "What is six times seven? Reply in digits."]);
      expect(json).toMatchObject({ ok: true, provider, finish: "stop", text: expect.stringContaining("42") });
      expect(json.usage.output).toBeGreaterThan(0);
    });

    test("lists its models", async () => {
      const { json } = await user().json(["list"]);
      expect(json.models).toContainEqual(expect.objectContaining({ provider }));
    });
  });
}
