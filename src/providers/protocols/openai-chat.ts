import { asNumber, asRecord, asRecords, type JsonRecord } from "../../system/json.ts";
import type { ChatRequest, Quirks } from "../types.ts";
import { cutByContext } from "../wire/cut.ts";
import type { Reply } from "../wire/reply.ts";
import { effortLevel } from "./openai-effort.ts";
import { dataUrl, type PartForms, systemTurns, turnOf, type WireRequest } from "./protocol.ts";

function responseFormat(request: ChatRequest, quirks: Quirks): JsonRecord | undefined {
  if (!request.schema) return undefined;
  // Loaded here, since few questions have a schema.
  const { answerFormat } = require("./openai-schema.ts") as typeof import("./openai-schema.ts");
  const format = answerFormat(request, quirks);
  if (format?.type !== "json_schema") return format;
  const { type, ...json_schema } = format;
  return { type, json_schema };
}

export const FORMS: PartForms = {
  text: (text) => ({ type: "text", text }),
  image: (image) => ({ type: "image_url", image_url: { url: dataUrl(image) } }),
};

export function buildRequest(request: ChatRequest, quirks: Quirks): WireRequest {
  const switchesOff = quirks.hasThinkingSwitch && request.effort === "none";
  const format = responseFormat(request, quirks);
  const stream = !(format && quirks.sendsJsonWhole);
  const conversation = request.messages.map((message) => turnOf(message, FORMS));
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

/**
 * Servers have three fields for reasoning, and some fill two with the same words. An encrypted detail has no text.
 * Source: https://openrouter.ai/docs/guides/best-practices/reasoning-tokens
 */
function readReasoning(delta: JsonRecord, reply: Reply): void {
  const plain = delta.reasoning_content || delta.reasoning;
  if (plain && typeof plain === "string") reply.addReasoning(plain);
  else for (const detail of asRecords(delta.reasoning_details)) reply.addReasoning(detail.text || detail.summary);
}

/**
 * Mistral alternates between a string and an array of parts.
 * Source: mistralai/client-ts, src/models/components/deltamessage.ts.
 */
function readContent(content: unknown, reply: Reply): void {
  reply.addText(content);
  for (const part of asRecords(content)) {
    if (part.type === "text") reply.addText(part.text);
    reply.addReasoning(part.thinking);
    for (const thought of asRecords(part.thinking)) reply.addReasoning(thought.text);
  }
}

/**
 * `error` and `model_length` are Mistral's (mistralai/client-ts, src/models/components/chatcompletionchoice.ts), and
 * `insufficient_system_resource` is DeepSeek's (https://api-docs.deepseek.com/api/create-chat-completion).
 */
function readFinish(reason: unknown, reply: Reply): void {
  if (reason === "error" || reason === "insufficient_system_resource") {
    reply.failure = { error: `The model stopped with the finish reason "${reason}".` };
  }
  if (reason === "content_filter") reply.addRefusal(" Its content filter stopped the answer.");
  if (reason === "model_length") reply.cut = cutByContext();
  reply.finish = reason === "length" || reason === "model_length" ? "length" : "stop";
}

function readUsage(usage: JsonRecord, reply: Reply): void {
  const input = asNumber(usage.prompt_tokens);
  const output = asNumber(usage.completion_tokens);
  // xAI leaves reasoning out of the completion count, but not out of the total.
  // Source: @ai-sdk/xai, src/convert-xai-chat-usage.ts.
  const rest = input === undefined ? 0 : (asNumber(usage.total_tokens) ?? 0) - input;
  // The second name is DeepSeek's. Source: https://api-docs.deepseek.com/guides/kv_cache
  const cached = asRecord(usage.prompt_tokens_details).cached_tokens ?? usage.prompt_cache_hit_tokens;
  reply.setUsage(input, output === undefined ? undefined : Math.max(output, rest), cached);
}

export function readPayload(payload: JsonRecord, reply: Reply): void {
  const choice = asRecords(payload.choices)[0] ?? {};
  const delta = asRecord(choice.delta ?? choice.message);
  // Groq puts usage and errors here. Source: groq/groq-typescript, src/resources/chat/completions.ts.
  const groq = asRecord(payload.x_groq);
  readReasoning(delta, reply);
  readContent(delta.content, reply);
  reply.addRefusal(delta.refusal);
  if (choice.finish_reason) readFinish(choice.finish_reason, reply);
  if (choice.message && !choice.delta) reply.finish ??= "stop";
  readUsage(asRecord(payload.usage ?? groq.usage), reply);
  const error = choice.error || groq.error || (payload.object === "error" && payload);
  if (error) reply.failure = { error };
}
