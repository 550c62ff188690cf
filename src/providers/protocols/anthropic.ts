import { asNumber, asRecord, asRecords, asString, type JsonRecord } from "../../system/json.ts";
import type { ChatRequest } from "../types.ts";
import { cutByContext } from "../wire/cut.ts";
import type { Reply } from "../wire/reply.ts";
import { answerFormat } from "./anthropic-schema.ts";
import { type PartForms, thinkingBudget, turnOf, type WireRequest } from "./protocol.ts";

// Each pattern lists old models, so that a name which is not yet known gets the newest form. The source, unless another
// is given, is anthropics/anthropic-sdk-typescript, src/resources/messages/messages.ts.
const SMALLEST_BUDGET = 1024;
/**
 * Models up to 4.5 take a number of thinking tokens; later ones take an effort.
 * Source: https://platform.claude.com/docs/en/models/haiku-5-5/migration-guide
 */
const TAKES_BUDGET = /claude-(?:3|[a-z]+-4(?:[-.][0-5])?(?![-.]\d(?!\d)))/;
const CANNOT_THINK = /claude-3(?![-.]7)/;
/** Later ones always think. Source: https://platform.claude.com/docs/en/models/opus-5-5/migration-guide */
const CAN_STOP_THINKING = /claude-(?:3|[a-z]+-4(?!\d)|(?:opus|sonnet)-5(?!\d|[-.]\d\d?(?!\d))|haiku-5[-.]5(?!\d))/;
/**
 * It refuses `disabled`. With no tools, thinking only between them comes to the same.
 * Source: https://platform.claude.com/docs/en/models/sonnet-5-5/migration-guide
 */
const THINKS_BETWEEN_TOOLS = /claude-sonnet-5[-.]5(?!\d)/;
/** Source: https://platform.claude.com/docs/en/build-with-claude/effort */
const LACKS_XHIGH = /claude-[a-z]+-4[-.]6/;

/**
 * The API requires a cap, and rejects one above what the model can write.
 * Source: @ai-sdk/anthropic, `getModelCapabilities` in src/anthropic-messages-language-model.ts.
 */
function defaultCap(model: string): number {
  if (/claude-3-[a-z]/.test(model)) return 4096;
  return model.includes("claude-") && !CANNOT_THINK.test(model) ? 32000 : 8192;
}

function effortLevel(model: string, effort: string): string {
  if (effort === "none" || effort === "minimal") return "low";
  return effort === "xhigh" && LACKS_XHIGH.test(model) ? "high" : effort;
}

function thinkingFields({ model, effort, wantsReasoning, temperature = 1 }: ChatRequest, cap: number): JsonRecord {
  if (effort === "none") {
    if (THINKS_BETWEEN_TOOLS.test(model)) return { thinking: { type: "between_tools" } };
    // Other makers' servers speak this protocol too, and `disabled` is the switch that they know.
    if (CAN_STOP_THINKING.test(model) || !model.includes("claude-")) return { thinking: { type: "disabled" } };
  }
  if (!effort && (!wantsReasoning || CANNOT_THINK.test(model))) return {};
  if (TAKES_BUDGET.test(model)) {
    if (cap <= SMALLEST_BUDGET) return {};
    // Thinking counts against the cap, so a quarter is left for the answer.
    const budget = Math.min(thinkingBudget(effort ?? "low"), Math.floor(cap * 0.75));
    return { thinking: { type: "enabled", budget_tokens: Math.max(budget, SMALLEST_BUDGET) } };
  }
  // Thinking rules out any other temperature. An effort alone does not.
  const thinks = wantsReasoning || temperature === 1;
  return {
    thinking: thinks ? { type: "adaptive", display: wantsReasoning ? "summarized" : undefined } : undefined,
    output_config: effort ? { effort: effortLevel(model, effort) } : undefined,
  };
}

export const FORMS: PartForms = {
  text: (text) => ({ type: "text", text }),
  image: ({ mediaType, base64 }) => ({
    type: "image",
    source: { type: "base64", media_type: mediaType, data: base64 },
  }),
};

export function buildRequest(request: ChatRequest): WireRequest {
  const cap = request.maxTokens ?? defaultCap(request.model);
  const thinking = thinkingFields(request, cap);
  const format = answerFormat(request);
  return {
    path: "/v1/messages",
    body: {
      model: request.model,
      system: request.system || undefined,
      messages: request.messages.map((message) => turnOf(message, FORMS)),
      stream: true,
      max_tokens: cap,
      temperature: request.temperature,
      ...thinking,
      ...(format && { output_config: { ...asRecord(thinking.output_config), format } }),
    },
  };
}

function readBlock(block: JsonRecord, reply: Reply): void {
  reply.addReasoning(block.thinking);
  reply.addText(block.text);
}

/** `input_tokens` leaves out what was read from the cache or written to it. */
function readUsage(usage: JsonRecord, reply: Reply): void {
  const fresh = asNumber(usage.input_tokens);
  const cached = (asNumber(usage.cache_read_input_tokens) ?? 0) + (asNumber(usage.cache_creation_input_tokens) ?? 0);
  reply.setUsage(fresh === undefined ? undefined : fresh + cached, usage.output_tokens, usage.cache_read_input_tokens);
}

function readStop({ stop_reason: reason, stop_details: details }: JsonRecord, reply: Reply): void {
  if (!reason) return;
  if (reason === "refusal") reply.addRefusal(asString(asRecord(details).explanation) || "The model declined.");
  if (reason === "model_context_window_exceeded") reply.cut = cutByContext();
  reply.finish = reason === "max_tokens" || reason === "model_context_window_exceeded" ? "length" : "stop";
}

export function readPayload(payload: JsonRecord, reply: Reply): void {
  switch (payload.type) {
    case "message_start":
      readUsage(asRecord(asRecord(payload.message).usage), reply);
      break;
    case "content_block_start":
    case "content_block_delta":
      readBlock(asRecord(payload.delta ?? payload.content_block), reply);
      break;
    case "message_delta":
      readStop(asRecord(payload.delta), reply);
      readUsage(asRecord(payload.usage), reply);
      break;
    case "message_stop":
      reply.end();
      break;
    case "message":
      for (const block of asRecords(payload.content)) readBlock(block, reply);
      readStop(payload, reply);
      readUsage(asRecord(payload.usage), reply);
      reply.end();
  }
}
