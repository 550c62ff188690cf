import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as anthropic from "../protocols/anthropic.ts";
import * as gemini from "../protocols/gemini.ts";
import * as ollama from "../protocols/ollama.ts";
import * as chat from "../protocols/openai-chat.ts";
import * as responses from "../protocols/openai-responses.ts";
import { readStream } from "./read-stream.ts";

const sse = (...events) => events.map((event) => `data: ${JSON.stringify(event)}\n\n`).join("");
const lines = (...events) => events.map((event) => `${JSON.stringify(event)}\n`).join("");
const delta = (fields, reason) => ({ choices: [{ delta: fields, finish_reason: reason }] });
const candidate = (parts, finishReason) => ({ candidates: [{ content: { parts }, finishReason }] });

async function read(protocol, ...pieces) {
  async function* chunks() {
    for (const piece of pieces) yield Buffer.from(piece);
  }
  const seen = { text: "", reasoning: "", events: 0 };
  try {
    for await (const event of readStream(chunks(), protocol, { name: "acme" }, "m")) {
      seen.events++;
      if (event.type === "done") Object.assign(seen, { finish: event.finish, usage: event.usage });
      else seen[event.type] += event.text;
    }
  } catch (error) {
    Object.assign(seen, { code: error.code, message: error.message });
  }
  return seen;
}

async function expectUnderAnySplit(protocol, body, expected) {
  const bytes = Buffer.from(body);
  const holds = fc.asyncProperty(fc.array(fc.nat(bytes.length), { maxLength: 200, size: "max" }), async (cuts) => {
    const edges = [0, ...cuts.sort((a, b) => a - b)];
    const pieces = edges.map((edge, at) => bytes.subarray(edge, edges[at + 1]));
    expect(await read(protocol, ...pieces)).toMatchObject(expected);
  });
  await fc.assert(holds, { numRuns: 30 });
}

const [FIRST, SECOND, THOUGHT] = ["Grüße, ", "世界 🦀", "Hm… 🤔"];
const ANSWER = { text: FIRST + SECOND, reasoning: THOUGHT, finish: "length", usage: { input: 5, output: 9 } };
const chatUsage = { prompt_tokens: 5, completion_tokens: 4, total_tokens: 14 };
const usage = { input_tokens: 5, output_tokens: 9 };
const usageMetadata = { promptTokenCount: 5, candidatesTokenCount: 4, thoughtsTokenCount: 5 };
const ollamaEnd = { done: true, done_reason: "length", prompt_eval_count: 5, eval_count: 9 };

describe.each([
  {
    name: "openai-chat",
    protocol: chat,
    start: `: waiting\n\n${sse({ choices: [] }, delta({ reasoning: THOUGHT }), delta({ content: FIRST }))}`,
    end: `${sse(delta({ content: [{ type: "text", text: SECOND }] }, "length"), { usage: chatUsage })}data: [DONE]\n\n`,
    error: sse({ error: { message: "Gears jammed" } }),
    whole: {
      choices: [{ message: { content: `<think>${THOUGHT}</think>\n${ANSWER.text}` }, finish_reason: "length" }],
      usage: chatUsage,
    },
  },
  {
    name: "openai-responses",
    protocol: responses,
    start: sse(
      { type: "response.reasoning_summary_text.delta", delta: THOUGHT },
      { type: "response.output_text.delta", delta: FIRST },
    ),
    end: sse(
      { type: "response.output_text.delta", delta: SECOND },
      { type: "response.incomplete", response: { usage } },
    ),
    error: sse({ type: "error", message: "Gears jammed" }),
    whole: {
      status: "incomplete",
      error: null,
      output: [{ summary: [{ text: THOUGHT }] }, { content: [{ type: "output_text", text: ANSWER.text }] }],
      usage,
    },
  },
  {
    name: "anthropic",
    protocol: anthropic,
    start: sse(
      { type: "message_start", message: { usage: { input_tokens: 2, cache_read_input_tokens: 3, output_tokens: 1 } } },
      { type: "content_block_delta", delta: { type: "thinking_delta", thinking: THOUGHT } },
      { type: "ping" },
      { type: "content_block_delta", delta: { type: "text_delta", text: FIRST } },
    ),
    end: sse(
      { type: "content_block_delta", delta: { type: "text_delta", text: SECOND } },
      { type: "message_delta", delta: { stop_reason: "max_tokens" }, usage: { output_tokens: 9 } },
      { type: "message_stop" },
    ),
    error: `event: error\n${sse({ type: "error", error: { message: "Gears jammed" } })}`,
    whole: {
      type: "message",
      content: [{ thinking: THOUGHT }, { text: ANSWER.text }],
      stop_reason: "max_tokens",
      usage,
    },
  },
  {
    name: "gemini",
    protocol: gemini,
    start: sse(candidate([{ text: THOUGHT, thought: true }, { text: FIRST }])),
    end: sse({ ...candidate([{ text: SECOND }], "MAX_TOKENS"), usageMetadata }),
    error: JSON.stringify({ error: { code: 500, message: "Gears jammed" } }, null, 2),
    whole: [
      candidate([{ text: THOUGHT, thought: true }]),
      { ...candidate([{ text: ANSWER.text }], "MAX_TOKENS"), usageMetadata },
    ],
  },
  {
    name: "ollama",
    protocol: ollama,
    start: lines({ message: { thinking: THOUGHT } }, { message: { content: FIRST } }),
    end: lines({ message: { content: SECOND } }, ollamaEnd),
    error: lines({ error: "Gears jammed" }),
    whole: { message: { thinking: THOUGHT, content: ANSWER.text }, ...ollamaEnd },
  },
])("$name under random byte splits", ({ protocol, start, end, error, whole }) => {
  test("reads a stream", () => expectUnderAnySplit(protocol, start + end, ANSWER));

  test("reads it with a BOM, CRLF and no last line break", () =>
    expectUnderAnySplit(protocol, `\ufeff${start}${end}`.trimEnd().replaceAll("\n", "\r\n"), ANSWER));

  test("reads any text", () => {
    const awkward = fc.constantFrom("\n\n", "\r", "data: ", "[DONE]", "\u2028", "\ufeff", '"', "\\", "}");
    const texts = fc.string({ unit: fc.oneof(awkward, fc.string({ unit: "binary", maxLength: 3 })) });
    const holds = fc.asyncProperty(texts, fc.integer({ min: 1, max: 40 }), async (text, size) => {
      const bytes = Buffer.from(start + end.replace(SECOND, () => JSON.stringify(text + SECOND).slice(1, -1)));
      const pieces = Array.from({ length: bytes.length / size + 1 }, (_, at) =>
        bytes.subarray(at * size, (at + 1) * size),
      );
      expect(await read(protocol, ...pieces)).toMatchObject({ ...ANSWER, text: FIRST + text + SECOND });
    });
    return fc.assert(holds, { numRuns: 30 });
  });

  test("reads one JSON reply", () => expectUnderAnySplit(protocol, JSON.stringify(whole, null, 2), ANSWER));

  test("keeps the text before an error", () =>
    expectUnderAnySplit(protocol, start + error, { text: FIRST, message: "acme reported an error: Gears jammed" }));

  test.each([0, 20])("fails when cut %i bytes into an event", (length) =>
    expectUnderAnySplit(protocol, start + end.slice(0, length), { text: FIRST, code: "broken_stream" }),
  );

  test("names an HTML page", () =>
    expectUnderAnySplit(protocol, "\n<html><title>Hotel Wi-Fi</title></html>", {
      text: "",
      message: expect.stringMatching(/HTML page.*Hotel Wi-Fi$/),
    }));
});

test("merges the text of one chunk into one event", async () => {
  const body = sse(delta({ content: "a" }), delta({ content: "b" }), delta({ content: "c" }, "stop"));
  expect(await read(chat, body)).toMatchObject({ text: "abc", events: 2, finish: "stop", usage: null });
});

test("holds half a surrogate pair back", async () => {
  const seen = await read(chat, sse(delta({ content: "\ud83e" })), sse(delta({ content: "\udd80" }, "stop")));
  expect(seen).toMatchObject({ text: "🦀", events: 2 });
});

test.each([
  [chat, sse(delta({ refusal: "Not " }), delta({ refusal: "that." }, "stop")), "refused", "Not that."],
  [chat, sse(delta({ content: "So" }, "content_filter")), "refused", "content filter"],
  [gemini, sse({ promptFeedback: { blockReason: "SAFETY" } }), "refused", "SAFETY"],
  [anthropic, sse({ type: "message_delta", delta: { stop_reason: "refusal" } }), "refused", "declined"],
  [chat, sse(delta({ reasoning: "Hm" }, "length")), "empty_answer", "token cap"],
  [chat, sse(delta({ content: "\n" }, "stop")), "empty_answer", "no text"],
  [chat, sse(delta({ content: "So" }, "stop"), { error: { message: "Late" } }), "provider", "Late"],
  [chat, "It works!", "provider", "It works!"],
  [chat, "", "broken_stream", "ended"],
])("failure %#", async (protocol, body, code, words) => {
  expect(await read(protocol, body)).toMatchObject({ code, message: expect.stringContaining(words) });
});

test("stops at the limits of an event and of an answer", async () => {
  const mebibyte = "x".repeat(2 ** 20);
  const overLimit = (size) => ({ code: "limit", message: expect.stringContaining(size) });
  expect(await read(chat, "data: ", ...Array(17).fill(mebibyte))).toMatchObject(overLimit("16 MiB"));
  expect(await read(ollama, '{"', ...Array(17).fill(mebibyte))).toMatchObject(overLimit("16 MiB"));
  const { code, message } = await read(chat, ...Array(65).fill(sse(delta({ content: mebibyte }))));
  expect({ code, message }).toMatchObject(overLimit("64 MiB"));
});
