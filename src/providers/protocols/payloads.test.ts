import { expect, test } from "vitest";
import { Reply } from "../wire/reply.ts";
import * as anthropic from "./anthropic.ts";
import * as gemini from "./gemini.ts";
import * as chat from "./openai-chat.ts";
import * as responses from "./openai-responses.ts";

function read(protocol, ...payloads) {
  const reply = new Reply("acme");
  for (const payload of payloads) protocol.readPayload(payload, reply);
  expect(reply.failure).toBeUndefined();
  return [...reply.conclude()];
}

const chunk = (delta) => ({ choices: [{ delta }] });
const candidate = (finishReason) => ({ candidates: [{ content: { parts: [{ text: "Nile" }] }, finishReason }] });

test("reasoning that comes only as details is read, and reasoning that comes twice is read once", () => {
  const events = read(
    chat,
    chunk({ content: "", reasoning_details: [{ type: "reasoning.text", text: "Long " }] }),
    chunk({
      reasoning_details: [
        { type: "reasoning.summary", summary: "rivers" },
        { type: "reasoning.encrypted", data: "AAAA" },
      ],
    }),
    chunk({ reasoning: ".", reasoning_details: [{ type: "reasoning.text", text: "." }] }),
    chunk({ content: "Nile" }),
  );
  expect(events.slice(0, 2)).toEqual([
    { type: "reasoning", text: "Long rivers." },
    { type: "text", text: "Nile" },
  ]);
});

test("Gemini's CONTINUATION is a token limit", () => {
  expect(read(gemini, candidate("CONTINUATION")).at(-1).finish).toBe("length");
});

const counts = { prompt_tokens: 100, completion_tokens: 5 };
const output = [{ content: [{ type: "output_text", text: "Nile" }] }];

test.each([
  ["chat", chat, { ...chunk({ content: "Nile" }), usage: { ...counts, prompt_tokens_details: { cached_tokens: 60 } } }],
  ["DeepSeek", chat, { ...chunk({ content: "Nile" }), usage: { ...counts, prompt_cache_hit_tokens: 60 } }],
  [
    "Responses",
    responses,
    { output, usage: { input_tokens: 100, output_tokens: 5, input_tokens_details: { cached_tokens: 60 } } },
  ],
  [
    "Anthropic",
    anthropic,
    {
      type: "message",
      content: [{ text: "Nile" }],
      usage: { input_tokens: 30, cache_creation_input_tokens: 10, cache_read_input_tokens: 60, output_tokens: 5 },
    },
  ],
  [
    "Gemini",
    gemini,
    {
      ...candidate("STOP"),
      usageMetadata: { promptTokenCount: 100, candidatesTokenCount: 5, cachedContentTokenCount: 60 },
    },
  ],
])("%s counts cached tokens as a part of the input", (_, protocol, payload) => {
  expect(read(protocol, payload).at(-1).usage).toEqual({ input: 100, output: 5, cachedInput: 60 });
});

test.each([
  [
    "Anthropic",
    anthropic,
    { type: "message", content: [{ text: "Ni" }], stop_reason: "model_context_window_exceeded" },
  ],
  ["Mistral", chat, { choices: [{ delta: { content: "Ni" }, finish_reason: "model_length" }] }],
])("%s's full context is named as the cause of a cut", (_, protocol, payload) => {
  expect(read(protocol, payload).at(-1)).toMatchObject({
    finish: "length",
    cut: { by: "the end of the model's context" },
  });
});
