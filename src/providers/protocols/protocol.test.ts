import { expect, test } from "vitest";
import { checkRequest } from "../../../tests/support/mock-provider-rules.ts";
import { textMessage } from "../../message.ts";
import { PRESETS } from "../presets.ts";
import * as anthropic from "./anthropic.ts";
import * as gemini from "./gemini.ts";
import * as ollama from "./ollama.ts";
import * as chat from "./openai-chat.ts";
import * as responses from "./openai-responses.ts";

function sent(protocol, settings = {}, quirks = { capField: "max_tokens" }) {
  const request = { model: "m", messages: [textMessage("user", "hi")], ...settings };
  return JSON.parse(JSON.stringify(protocol.buildRequest(request, quirks).body));
}

test("no protocol sends a temperature or an effort unasked, and each sends a temperature of 0", () => {
  for (const protocol of [chat, responses, anthropic, gemini, ollama]) {
    expect(JSON.stringify(sent(protocol))).not.toMatch(/temperature|effort|think|reasoning/);
    expect(JSON.stringify(sent(protocol, { temperature: 0 }))).toContain('"temperature":0');
  }
});

test("chat follows the vendor's quirks", () => {
  const quirks = { capField: "max_completion_tokens", asksForUsage: true, hasThinkingSwitch: true };
  expect(sent(chat, { maxTokens: 9, effort: "none" }, quirks)).toEqual({
    ...sent(chat),
    max_completion_tokens: 9,
    stream_options: { include_usage: true },
    thinking: { type: "disabled" },
  });
});

test("an earlier answer goes to Responses with its type", () => {
  const { input } = sent(responses, { messages: [textMessage("assistant", "Nile")] });
  expect(input).toEqual([{ type: "message", role: "assistant", content: "Nile" }]);
});

test("responses are not stored, and have a cap of at least 16", () => {
  expect(sent(responses, { maxTokens: 3 })).toMatchObject({ store: false, max_output_tokens: 16 });
});

test.each([
  ["claude-haiku-4-5-20251001", "enabled"],
  ["claude-sonnet-4-20250514", "enabled"],
  ["claude-3-7-sonnet-latest", "enabled"],
  ["claude-opus-4-6", "adaptive"],
  ["claude-haiku-5-5", "adaptive"],
])("%s thinks in the form %s", (model, type) => {
  const body = sent(anthropic, { model, effort: "high", maxTokens: 2000 });
  expect(body.thinking).toEqual(type === "enabled" ? { type, budget_tokens: 1500 } : { type });
  expect(body.output_config).toEqual(type === "enabled" ? undefined : { effort: "high" });
});

test.each([
  ["gemini-2.5-flash", { thinkingBudget: 0 }],
  ["models/gemini-3.5-flash-lite", { thinkingLevel: "minimal" }],
  ["gemini-2.5-pro", { thinkingBudget: 128 }],
  ["gemini-3.8-flash", { thinkingLevel: "low" }],
  ["gemini-flash-latest", { thinkingLevel: "low" }],
  ["gemini-3.10-flash", { thinkingLevel: "low" }],
  ["gemini-9-unheard-of", { thinkingLevel: "low" }],
  ["gemini-2.0-flash", undefined],
])("%s thinks as little as it can", (model, config) => {
  expect(sent(gemini, { model, effort: "none" }).generationConfig.thinkingConfig).toEqual(config);
});

test.each([
  ["claude-haiku-5-5", "disabled", undefined],
  ["claude-sonnet-5-5", "between_tools", undefined],
  ["claude-opus-5-5", "adaptive", "low"],
  ["claude-fable-5-1", "adaptive", "low"],
  ["claude-opus-5-6", "adaptive", "low"],
  ["claude-sonnet-5-6", "adaptive", "low"],
  ["claude-haiku-6", "adaptive", "low"],
  ["claude-opus-5-10", "adaptive", "low"],
  ["claude-opus-5", "disabled", undefined],
  ["us.anthropic.claude-sonnet-5-20260101-v1:0", "disabled", undefined],
  ["claude-opus-4-8", "disabled", undefined],
  ["qwen3:4b", "disabled", undefined],
])("%s at no effort thinks in the form %s", (model, type, effort) => {
  const body = sent(anthropic, { model, effort: "none" });
  expect([body.thinking, body.output_config?.effort]).toEqual([{ type }, effort]);
});

test.each([
  ...["haiku-4-5", "sonnet-4-6", "opus-4-8", "opus-5", "haiku-5-5", "sonnet-5-5", "opus-5-5", "mythos-5"].map(
    (name) => [`claude-${name}`, "anthropic", anthropic],
  ),
  ...["2.5-pro", "2.5-flash", "3.1-pro-preview", "3.8-flash"].map((name) => [`gemini-${name}`, "gemini", gemini]),
  ["gpt-6-luna", "openai-chat", chat],
  ["gpt-6-luna", "openai-responses", responses],
  ["openai/gpt-oss-20b", "openai-chat", chat],
  ["mistral-small-latest", "openai-chat", chat, PRESETS.get("mistral").quirks],
])("%s takes every effort over %s", (model, api, protocol, quirks = {}) => {
  for (const effort of ["none", "minimal", "low", "medium", "high", "xhigh", "max"]) {
    const body = sent(protocol, { model, effort }, quirks);
    const request = { api, model, body, path: "?alt=sse", headers: { "content-type": "application/json" } };
    expect(() => checkRequest(request, { models: [model] }), effort).not.toThrow();
  }
});

test("a model name cannot leave Gemini's path", () => {
  const { path } = gemini.buildRequest({ model: "../a?b", messages: [] }, {});
  expect(path).toBe("/v1beta/models/..%2Fa%3Fb:streamGenerateContent?alt=sse");
});

test("Ollama's context grows with the prompt, in steps", () => {
  const contextFor = (text) => sent(ollama, { messages: [textMessage("user", text)] }).options.num_ctx;
  expect(contextFor("hi")).toBeUndefined();
  expect(contextFor("word ".repeat(2000))).toBe(8192);
  expect(contextFor("word ".repeat(3000))).toBe(8192);
  expect(contextFor("7".repeat(15000))).toBe(32768);
  expect(sent(ollama)).toMatchObject({ truncate: false, shift: false });
});
