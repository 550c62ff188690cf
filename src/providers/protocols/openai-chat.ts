import { asNumber, asRecord, asRecords, type JsonRecord } from "../../system/json.ts";
import type { ChatRequest, Quirks } from "../types.ts";
import type { Reply } from "../wire/reply.ts";
import { effortLevel } from "./openai-effort.ts";
import { answerFormat } from "./openai-schema.ts";
import { dataUrl, systemTurns, turns, type WireRequest } from "./protocol.ts";

function responseFormat(request: ChatRequest, quirks: Quirks): JsonRecord | undefined {
  const format = answerFormat(request, quirks);
  if (format?.type !== "json_schema") return format;
  const { type, ...json_schema } = format;
  return { type, json_schema };
}

export function buildRequest(request: ChatRequest, quirks: Quirks): WireRequest {
  const switchesOff = quirks.hasThinkingSwitch && request.effort === "none";
  const format = responseFormat(request, quirks);
  const stream = !(format && quirks.sendsJsonWhole);
  const conversation = turns(request, {
    text: (text) => ({ type: "text", text }),
    image: (image) => ({ type: "image_url", image_url: { url: dataUrl(image) } }),
  });
  return {
    path: "/chat/completions",
    body: {
      model: request.model,
      messages: [...systemTurns(request), ...conversation],
      stream,
      stream_options: stream && quirks.asksForUsage ? { include_usage: true } : undefined,
      [quirks.capField]: request.maxTokens,
      temperature: request.temperature,
      response_format: format,
      ...(switchesOff ? { thinking: { type: "disabled" } } : { reasoning_effort: effortLevel(request, quirks) }),
    },
  };
}

/** Mistral alternates between a string and an array of parts. */
function readContent(content: unknown, reply: Reply): void {
  reply.addText(content);
  for (const part of asRecords(content)) {
    if (part.type === "text") reply.addText(part.text);
    reply.addReasoning(part.thinking);
    for (const thought of asRecords(part.thinking)) reply.addReasoning(thought.text);
  }
}

function readFinish(reason: unknown, reply: Reply): void {
  if (reason === "error" || reason === "insufficient_system_resource") {
    reply.failure = { error: `The model stopped with the finish reason "${reason}".` };
  }
  if (reason === "content_filter") reply.addRefusal(" Its content filter stopped the answer.");
  reply.finish = reason === "length" || reason === "model_length" ? "length" : "stop";
}

function readUsage(usage: JsonRecord, reply: Reply): void {
  const input = asNumber(usage.prompt_tokens);
  const output = asNumber(usage.completion_tokens);
  // xAI leaves reasoning out of the completion count, but not out of the total.
  const rest = input === undefined ? 0 : (asNumber(usage.total_tokens) ?? 0) - input;
  reply.setUsage(input, output === undefined ? undefined : Math.max(output, rest));
}

export function readPayload(payload: JsonRecord, reply: Reply): void {
  const choice = asRecords(payload.choices)[0] ?? {};
  const delta = asRecord(choice.delta ?? choice.message);
  const groq = asRecord(payload.x_groq);
  reply.addReasoning(delta.reasoning_content || delta.reasoning);
  readContent(delta.content, reply);
  reply.addRefusal(delta.refusal);
  if (choice.finish_reason) readFinish(choice.finish_reason, reply);
  if (choice.message && !choice.delta) reply.finish ??= "stop";
  readUsage(asRecord(payload.usage ?? groq.usage), reply);
  const error = choice.error || groq.error || (payload.object === "error" && payload);
  if (error) reply.failure = { error };
}
