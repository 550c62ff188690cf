import { asRecord, asRecords, type JsonRecord } from "../../system/json.ts";
import type { ChatRequest, Quirks } from "../types.ts";
import type { Reply } from "../wire/reply.ts";
import { effortLevel } from "./openai-effort.ts";
import { responsesFormatFields } from "./openai-schema.ts";
import { dataUrl, type PartForms, turnOf, type WireRequest } from "./protocol.ts";

/** Source: openai/openai-openapi, `max_output_tokens` in openapi.yaml. */
const SMALLEST_CAP = 16;
/** They refuse `reasoning`. Source: @ai-sdk/openai, src/openai-language-model-capabilities.ts. */
const NEVER_REASONS = /^(?:ft:)?(?:chat)?gpt-[34]/;

export const FORMS: PartForms = {
  text: (text) => ({ type: "input_text", text }),
  image: (image) => ({ type: "input_image", image_url: dataUrl(image), detail: "auto" }),
};

export function buildRequest(request: ChatRequest, quirks: Quirks): WireRequest {
  const { model, maxTokens } = request;
  const effort = effortLevel(request, quirks);
  const summary = request.wantsReasoning && !NEVER_REASONS.test(model) ? "auto" : undefined;
  const conversation = request.messages.map((message) => turnOf(message, FORMS));
  return {
    path: "/responses",
    body: {
      model,
      instructions: request.system || undefined,
      // llama-server (b9222) refuses an assistant's turn that lacks its type. To OpenAI the field is optional.
      input: conversation.map((turn) => (turn.role === "assistant" ? { type: "message", ...turn } : turn)),
      stream: true,
      // Or OpenAI keeps the exchange. Source: openai/openai-node, src/resources/responses/responses.ts.
      store: false,
      max_output_tokens: maxTokens === undefined ? undefined : Math.max(maxTokens, SMALLEST_CAP),
      temperature: request.temperature,
      reasoning: effort || summary ? { effort, summary } : undefined,
      ...responsesFormatFields(request, quirks),
    },
  };
}

function readOutput(response: JsonRecord, reply: Reply): void {
  for (const item of asRecords(response.output)) {
    for (const part of asRecords(item.summary)) reply.addReasoning(part.text);
    for (const part of asRecords(item.content)) {
      if (part.type === "output_text") reply.addText(part.text);
      if (part.type === "reasoning_text") reply.addReasoning(part.text);
      reply.addRefusal(part.refusal);
    }
  }
}

function readEnd(response: JsonRecord, status: unknown, reply: Reply): void {
  const usage = asRecord(response.usage);
  reply.setUsage(usage.input_tokens, usage.output_tokens, asRecord(usage.input_tokens_details).cached_tokens);
  if (status === "failed") reply.failure = { error: response.error ?? "The response failed." };
  if (status === "incomplete") {
    if (asRecord(response.incomplete_details).reason === "content_filter") {
      reply.addRefusal(" Its content filter stopped the answer.");
    }
    reply.finish = "length";
  }
  reply.end();
}

export function readPayload(payload: JsonRecord, reply: Reply): void {
  switch (payload.type) {
    case "response.output_text.delta":
      reply.addText(payload.delta);
      break;
    case "response.reasoning_summary_text.delta":
    case "response.reasoning_text.delta":
      reply.addReasoning(payload.delta);
      break;
    case "response.reasoning_summary_part.added":
      if (payload.summary_index) reply.addReasoning("\n\n");
      break;
    case "response.refusal.delta":
      reply.addRefusal(payload.delta);
      break;
    case "response.completed":
    case "response.incomplete":
    case "response.failed":
      readEnd(asRecord(payload.response), payload.type.slice("response.".length), reply);
      break;
    case "error":
      reply.failure = payload;
      break;
    case undefined:
      if (!Array.isArray(payload.output)) break;
      readOutput(payload, reply);
      readEnd(payload, payload.status, reply);
  }
}
