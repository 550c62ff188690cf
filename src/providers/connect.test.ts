import { expect, test } from "vitest";
import { checkRequest } from "../../tests/support/mock-provider-rules.ts";
import { EFFORTS } from "../config/types.ts";
import { textMessage } from "../message.ts";
import { defaultModel, findProvider } from "./catalog.ts";
import { connect } from "./connect.ts";
import { previewRequest } from "./preview.ts";

const AZURE = "https://acme.openai.azure.com";
const GATEWAY = "https://gateway.example/v1";
const TARGET_URI = `${AZURE}/openai/deployments/prod/chat/completions?api-version=2025-01-01-preview`;

const entryOf = (name, settings) => findProvider(name, { providers: new Map([[name, settings]]) });
const connected = (name, settings, env = {}) =>
  connect(entryOf(name, { api_key: "k", ...settings }), { env, hide() {} });

/** What would be sent. Nothing is. */
async function preview(name, request, settings = {}, env = {}) {
  const provider = await connected(name, settings, env);
  return (await previewRequest(provider, { messages: [textMessage("user", "hi")], ...request })).fields;
}

const routeOf = async (name, model, settings, env) =>
  /responses|chat/.exec(new URL((await preview(name, { model }, settings, env)).url).pathname)[0];

test.each([
  ["gpt-6-luna", "responses", "chat"],
  ["gpt-9-unheard-of", "responses", "chat"],
  ["a-new-family", "responses", "chat"],
  ["gpt-daybreak-red-latest", "responses", "responses"],
  ["gpt-6-rosalind", "responses", "responses"],
  ["gpt-6.2-astra-law", "responses", "responses"],
  ["gpt-6-luna-healthcare", "responses", "responses"],
  ["o3-pro", "responses", "responses"],
  ["o3-deep-research", "responses", "responses"],
  ["gpt-4o-search-preview", "chat", "chat"],
  ["ft:gpt-4.1:acme:law:1", "chat", "chat"],
  ["gpt-35-turbo", "chat", "chat"],
  ["o1-mini", "chat", "chat"],
  ["Llama-4-Maverick", "chat", "chat"],
])("%s goes to %s at OpenAI and Azure, and to %s at a gateway", async (model, own, elsewhere) => {
  expect(await routeOf("openai", model)).toBe(own);
  expect(await routeOf("azure", model, {}, { AZURE_OPENAI_ENDPOINT: AZURE })).toBe(own);
  expect(await routeOf("openai", model, {}, { OPENAI_BASE_URL: GATEWAY })).toBe(elsewhere);
  expect(await routeOf("openai", model, { base_url: GATEWAY })).toBe(elsewhere);
  expect(await routeOf("openai", model, { api: "openai-chat" })).toBe("chat");
  expect(await routeOf("openai", model, { api: "openai-responses" })).toBe("responses");
});

test("a provider that setup saved for OpenAI's address still reaches a Responses-only model", async () => {
  const saved = { api: "openai-chat", base_url: "https://api.openai.com/v1" };
  expect(await routeOf("work", "o3-pro", saved)).toBe("responses");
  expect(await routeOf("work", "gpt-6-luna", saved)).toBe("chat");
});

test.each([
  AZURE,
  `${AZURE}/openai/`,
  `${AZURE}/openai/v1/`,
  `${AZURE}/openai/v1/responses`,
  `${AZURE}/openai/responses?api-version=2025-04-01-preview`,
  `${AZURE}/openai/deployments/prod?api-version=2024-10-21`,
  TARGET_URI,
])("the Azure endpoint %s leads to the v1 route", async (endpoint) => {
  expect((await connected("azure", {}, { AZURE_OPENAI_ENDPOINT: endpoint })).baseUrl).toBe(`${AZURE}/openai/v1`);
});

test("an Azure endpoint keeps a gateway's prefix and parameters, and gives its deployment", async () => {
  const env = { AZURE_OPENAI_ENDPOINT: `${TARGET_URI.replace(AZURE, "https://gateway.example/ai")}&team=a` };
  expect((await connected("azure", {}, env)).baseUrl).toBe("https://gateway.example/ai/openai/v1?team=a");
  expect(defaultModel(entryOf("azure", {}), env)).toBe("prod");
  expect(defaultModel(entryOf("openai", {}), env)).toBe("gpt-6-luna");
});

test("a base_url on Azure's older route stays there", async () => {
  const base_url = `${AZURE}/openai/deployments/prod?api-version=2025-01-01-preview`;
  expect((await preview("azure", { model: "prod" }, { base_url })).url).toBe(TARGET_URI);
});

test.each([
  ["azure", "0123abcd", "api-key"],
  ["azure", "eyJhbGci.eyJhdWQi.c2ln", "authorization"],
  ["gemini", "AIzaKey", "x-goog-api-key"],
  ["gemini", "ya29.token", "authorization"],
])("%s sends %s in %s", async (name, api_key, header) => {
  expect(Object.keys((await connected(name, { api_key, base_url: GATEWAY })).headers)).toEqual([header]);
});

test.each(["", "/publishers/google", "/publishers/google/models/"])("Vertex's path may end in '%s'", async (end) => {
  const location = "https://aiplatform.googleapis.com/v1/projects/p/locations/global";
  const { url } = await preview("gemini", { model: "m" }, { base_url: location + end });
  expect(url).toBe(`${location}/publishers/google/models/m:streamGenerateContent?alt=sse`);
});

test.each([
  ["openai", "o3", "low low low medium high high high"],
  ["openai", "gpt-5-mini", "minimal minimal low medium high high high"],
  ["openai", "gpt-5.5", "none low low medium high xhigh xhigh"],
  ["openai", "gpt-6-luna", "none low low medium high xhigh max"],
  ["openai", "gpt-6.2-astra", "low low low medium high xhigh max"],
  ["openai", "a-new-family", "low low low medium high xhigh max"],
  ["groq", "qwen/qwen3.8-27b", "none low low medium high high high"],
  ["groq", "qwen/qwen3-32b", "none default default default default default default"],
  ["groq", "a-new-family", "low low low medium high high high"],
  ["xai", "grok-4.3", "none low low medium high high high"],
  ["xai", "grok-9", "low low low medium high xhigh xhigh"],
  ["vllm", "any", EFFORTS.join(" ")],
])("%s's %s gets the efforts: %s", async (vendor, model, expected) => {
  const sent = [];
  for (const effort of EFFORTS) {
    const { body, headers } = await preview(vendor, { model, effort });
    const api = body.input ? "openai-responses" : "openai-chat";
    checkRequest({ api, model, body, headers }, { models: [model], vendor });
    sent.push(body.reasoning?.effort ?? body.reasoning_effort);
  }
  expect(sent.join(" ")).toBe(expected);
});

test.each([
  ["openai", "gpt-4o"],
  ["xai", "grok-4.20-0309-non-reasoning"],
])("%s's %s never reasons, so only no effort is left out", async (vendor, model) => {
  expect((await preview(vendor, { model, effort: "none" })).body).not.toHaveProperty("reasoning_effort");
  expect((await preview(vendor, { model, effort: "high" })).body.reasoning_effort).toBe("high");
});

test("the openai preset at a private address is taken for a server that compiles grammars", async () => {
  const compiles = async (base_url) => (await connected("openai", { base_url })).quirks.compilesGrammar;
  expect(await compiles("http://localhost:11434/v1")).toBe(true);
  expect(await compiles(GATEWAY)).toBe(false);
});
