import { expect, test } from "vitest";
import { block, blockDelta, callsOf, candidate, delta, item, read } from "../../../tests/support/tool-streams.ts";
import * as anthropic from "./anthropic.ts";
import * as gemini from "./gemini.ts";
import * as ollama from "./ollama.ts";
import * as chat from "./openai-chat.ts";
import * as responses from "./openai-responses.ts";

async function replay(protocol, events, model = "m") {
  const { parts } = await read(protocol, events);
  const results = parts
    .filter(({ type }) => type === "tool_call")
    .map(({ id, name }) => ({ type: "tool_result", id, name, text: "ok" }));
  const messages = [
    { role: "assistant", parts },
    { role: "tool", parts: results },
  ];
  const request = { model, messages, tools: [] };
  return JSON.parse(JSON.stringify(protocol.withTools(request).buildRequest(request, { capField: "max_tokens" }).body));
}

test("sends back what the model signed: chat", async () => {
  const extra_content = { google: { thought_signature: "G" } };
  const call = { id: "functions.ls:0", type: "function", function: { name: "ls", arguments: "{ }" }, extra_content };
  const detail = (fields) => delta({ reasoning_details: [{ type: "reasoning.text", index: 0, ...fields }] });
  const secret = { type: "reasoning.encrypted", data: "E" };
  const events = [
    ...[delta({ reasoning_content: "A" }), delta({ reasoning_content: "B" })],
    ...[detail({ text: "C", signature: "" }), detail({ text: "D" }), detail({ signature: "S" })],
    delta({ reasoning_details: [secret], tool_calls: [call] }, "tool_calls"),
  ];
  const reasoning_details = [{ type: "reasoning.text", index: 0, text: "CD", signature: "S" }, secret];
  expect((await replay(chat, events)).messages).toEqual([
    { role: "assistant", content: null, reasoning_content: "AB", reasoning_details, tool_calls: [call] },
    { role: "tool", tool_call_id: "functions.ls:0", content: "ok" },
  ]);
  expect(JSON.stringify(await replay(chat, events, "other"))).not.toMatch(/reasoning|extra_content/);
});

test("sends back what the model signed: anthropic", async () => {
  const [redacted, call] = [
    { type: "redacted_thinking", data: "R" },
    { type: "tool_use", id: "c", name: "ls", input: {} },
  ];
  const events = [
    ...[
      block(0, { type: "thinking", thinking: "" }),
      blockDelta(0, { thinking: "Hm" }),
      blockDelta(0, { signature: "S" }),
    ],
    ...[block(1, redacted), block(2, { type: "text", text: "\n" }), block(3, call), { type: "message_stop" }],
  ];
  expect((await replay(anthropic, events)).messages[0].content).toEqual([
    { type: "thinking", thinking: "Hm", signature: "S" },
    redacted,
    call,
  ]);
  expect((await replay(anthropic, events, "other")).messages[0].content).toEqual([call]);
});

test("sends back what the model signed: responses", async () => {
  const items = [
    { type: "reasoning", id: "rs", summary: [], encrypted_content: "E" },
    {
      type: "message",
      id: "msg",
      role: "assistant",
      phase: "commentary",
      content: [{ type: "output_text", text: "So." }],
    },
    { type: "function_call", id: "fc", call_id: "c", name: "ls", arguments: "{}" },
  ];
  const stream = (all) => [
    { type: "response.output_text.delta", delta: "So." },
    ...all.map((one, at) => item("done", at, one)),
    { type: "response.completed" },
  ];
  const result = { type: "function_call_output", call_id: "c", output: "ok" };
  expect((await replay(responses, stream(items))).input).toEqual([...items, result]);
  expect((await replay(responses, stream(items.with(0, { type: "reasoning", id: "rs" })))).input).toEqual([
    { type: "message", role: "assistant", phase: "commentary", content: "So." },
    { type: "function_call", call_id: "c", name: "ls", arguments: "{}" },
    result,
  ]);
});

test("sends back what the model signed: gemini", async () => {
  const parts = [
    { functionCall: { id: "g", name: "a", args: {} }, thoughtSignature: "S" },
    { functionCall: { name: "b", args: {} } },
    { text: "", thoughtSignature: "T" },
  ];
  const response = { output: "ok" };
  expect((await replay(gemini, [candidate(parts, "STOP")])).contents).toEqual([
    { role: "model", parts },
    {
      role: "user",
      parts: [{ functionResponse: { id: "g", name: "a", response } }, { functionResponse: { name: "b", response } }],
    },
  ]);
});

test("sends back what the model signed: gemini, after a malformed call", async () => {
  const events = [candidate(undefined, "MALFORMED_FUNCTION_CALL", "ls(")];
  expect(callsOf(await read(gemini, events))).toEqual([["", "ls("]]);
  expect((await replay(gemini, events)).contents[0].parts).toEqual([
    {
      functionCall: { name: "invalid_call", args: { invalid_input: "ls(" } },
      thoughtSignature: "skip_thought_signature_validator",
    },
  ]);
});

test("sends back what the model signed: ollama", async () => {
  const message = {
    role: "assistant",
    content: "",
    thinking: "Hm",
    tool_calls: [{ id: "c", function: { index: 0, name: "ls", arguments: { a: 1 } } }],
  };
  expect((await replay(ollama, [{ message, done: true }])).messages).toEqual([
    message,
    { role: "tool", content: "ok", tool_name: "ls", tool_call_id: "c" },
  ]);
});
