// What each provider puts on the wire when the model calls tools.
import { randomBytes } from "node:crypto";

export const data = (value, end = "\n\n") => `data: ${JSON.stringify(value)}${end}`;
export const event = (type, value = {}) => `event: ${type}\n${data({ type, ...value })}`;
export const line = (value) => `${JSON.stringify(value)}\n`;

const fragments = (text) => text.match(/.{1,7}/gsu) ?? [];
const token = (length) => randomBytes(length).toString("hex").slice(0, length);

/** Gives a reply's calls their ids and argument text, and its reasoning a signature. */
export function scriptCalls({ api }, reply, vendor) {
  const newId = () => (vendor === "mistral" ? token(9) : `${api === "anthropic" ? "toolu" : "call"}_${token(16)}`);
  const calls = reply.calls.map(({ id = newId(), name, input = {}, json = JSON.stringify(input) }) => {
    return { id: id ?? undefined, name, input, json };
  });
  return { calls, signature: randomBytes(25).toString("base64"), redacted: reply.redacted && token(32) };
}

function chat({ model, body }, script, { reason, usage, text, thinking, vendor }) {
  const { calls, signature, firstIndex = 0 } = script;
  const finish = script.finish === "calls" ? "tool_calls" : reason;
  const whole = calls.map(({ id, name, json }, place) => ({
    id,
    type: "function",
    function: { name, arguments: json },
    extra_content: vendor === "gemini" && place === 0 ? { google: { thought_signature: signature } } : undefined,
  }));
  const chunk = (fields) => data({ object: "chat.completion.chunk", model, ...fields });
  const delta = (fields, end = null) => chunk({ choices: [{ index: 0, delta: fields, finish_reason: end }] });
  const piece = (fields, place) =>
    delta({ tool_calls: [{ index: firstIndex === null ? undefined : firstIndex + place, ...fields }] });
  const framesOf = (call, place) => [
    piece({ ...call, function: { name: script.lateName ? undefined : call.function.name, arguments: "" } }, place),
    ...fragments(call.function.arguments).map((part) => piece({ function: { arguments: part } }, place)),
    ...(script.lateName ? [piece({ function: { name: call.function.name } }, place)] : []),
  ];
  const message = { role: "assistant", content: text || null, reasoning_content: thinking, tool_calls: whole };
  return {
    whole: { object: "chat.completion", model, choices: [{ index: 0, message, finish_reason: finish }], usage },
    opening: [delta({ role: "assistant" }), ...script.reasoning.map((part) => delta({ reasoning_content: part }))],
    chunks: [...script.chunks.map((content) => delta({ content })), ...whole.flatMap(framesOf)],
    ending: [
      delta({}, finish),
      ...(usage && body.stream_options?.include_usage ? [chunk({ choices: [], usage })] : []),
      "data: [DONE]\n\n",
    ],
  };
}

function responses({ model }, script, { reason, usage, text, thinking }) {
  const status = reason ? "incomplete" : "completed";
  const summary = [{ type: "summary_text", text: thinking }];
  const content = [{ type: "output_text", text, annotations: [] }];
  const output = [
    thinking && { type: "reasoning", id: `rs_${token(16)}`, summary, encrypted_content: script.signature },
    text && { type: "message", id: `msg_${token(16)}`, role: "assistant", status, phase: "commentary", content },
    ...script.calls.map(({ id, name, json }) => {
      return { type: "function_call", id: `fc_${token(16)}`, call_id: id, name, arguments: json, status };
    }),
  ].filter(Boolean);
  const framesOf = (item, index) => {
    const [kind, parts, empty] = {
      reasoning: ["reasoning_summary_text", script.reasoning, { summary: [], encrypted_content: undefined }],
      message: ["output_text", script.chunks, { content: [], status: "in_progress" }],
      function_call: [
        "function_call_arguments",
        fragments(item.arguments ?? ""),
        { arguments: "", status: "in_progress" },
      ],
    }[item.type];
    return [
      event("response.output_item.added", { output_index: index, item: { ...item, ...empty } }),
      ...parts.map((delta) => event(`response.${kind}.delta`, { item_id: item.id, output_index: index, delta })),
      event("response.output_item.done", { output_index: index, item }),
    ];
  };
  const whole = { object: "response", model, status, incomplete_details: reason && { reason }, output, usage };
  return {
    whole,
    opening: [event("response.created", { response: { status: "in_progress", error: null, output: [] } })],
    chunks: output.flatMap(framesOf),
    ending: [event(`response.${status}`, { response: whole })],
  };
}

function anthropic({ model }, script, { reason, usage, text, thinking }) {
  const { signature, redacted } = script;
  const stop = script.finish === "calls" ? "tool_use" : reason;
  const thoughts = script.reasoning.map((part) => ({ type: "thinking_delta", thinking: part }));
  const blocks = [
    thinking && {
      block: { type: "thinking", thinking, signature },
      empty: { thinking: "", signature: "" },
      deltas: [...thoughts, { type: "signature_delta", signature }],
    },
    redacted && { block: { type: "redacted_thinking", data: redacted }, deltas: [] },
    text && {
      block: { type: "text", text },
      empty: { text: "" },
      deltas: script.chunks.map((part) => ({ type: "text_delta", text: part })),
    },
    ...script.calls.map(({ id, name, input, json }) => ({
      block: { type: "tool_use", id, name, input },
      empty: { input: {} },
      deltas: ["", ...fragments(json === "{}" ? "" : json)].map((part) => ({
        type: "input_json_delta",
        partial_json: part,
      })),
    })),
  ].filter(Boolean);
  const content = blocks.map(({ block }) => block);
  return {
    whole: { type: "message", role: "assistant", model, content, stop_reason: stop, usage },
    opening: [
      event("message_start", { message: { model, content: [], usage: usage && { ...usage, output_tokens: 1 } } }),
    ],
    chunks: blocks.flatMap(({ block, empty, deltas }, index) => [
      event("content_block_start", { index, content_block: { ...block, ...empty } }),
      ...deltas.map((delta) => event("content_block_delta", { index, delta })),
      event("content_block_stop", { index }),
    ]),
    ending: [
      event("message_delta", { delta: { stop_reason: stop }, usage: usage && { output_tokens: usage.output_tokens } }),
      event("message_stop"),
    ],
  };
}

function gemini(_, script, { reason = script.finish === "calls" ? "STOP" : script.finish, usage }) {
  const parts = [
    ...script.reasoning.map((text) => ({ text, thought: true })),
    ...script.chunks.map((text) => ({ text })),
    ...script.calls.map(({ id, name, input }, place) => ({
      functionCall: { id, name, args: input },
      thoughtSignature: place === 0 ? script.signature : undefined,
    })),
  ];
  const reply = (some, finishReason, usageMetadata) => ({
    candidates: [{ content: { role: "model", parts: some }, finishReason }],
    usageMetadata,
  });
  return {
    whole: reply(parts, reason, usage),
    opening: [],
    chunks: parts.map((part) => data(reply([part]), "\r\n\r\n")),
    ending: [data(reply([{ text: "" }], reason, usage), "\r\n\r\n")],
  };
}

function ollama({ model }, script, { reason = "stop", usage, text, thinking }) {
  const calls = script.calls.map(({ id, name, input }, index) => ({ id, function: { index, name, arguments: input } }));
  const reply = (fields, rest = { done: false }) => ({
    model,
    message: { role: "assistant", content: "", ...fields },
    ...rest,
  });
  const done = { done: true, done_reason: reason, ...usage };
  return {
    whole: reply({ content: text, thinking, tool_calls: calls }, done),
    opening: script.reasoning.map((part) => line(reply({ thinking: part }))),
    chunks: [...script.chunks.map((content) => ({ content })), ...calls.map((call) => ({ tool_calls: [call] }))].map(
      (fields) => line(reply(fields)),
    ),
    ending: [line(reply({}, done))],
  };
}

export const CALL_REPLIES = { "openai-chat": chat, "openai-responses": responses, anthropic, gemini, ollama };
