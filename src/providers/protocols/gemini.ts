import { asNumber, asRecord, asRecords, asString, type JsonRecord } from "../../system/json.ts";
import type { ChatRequest, Quirks } from "../types.ts";
import type { Reply } from "../wire/reply.ts";
import { narrowSchema, pick } from "./narrow-schema.ts";
import { type PartForms, partsOf, thinkingBudget, type WireRequest } from "./protocol.ts";

// Each pattern of names lists old models, so that a name which is not yet known gets the newest form. The source, unless
// another is given, is googleapis/js-genai, src/types.ts.
/** `CONTINUATION` is the limit of one request, which a longer answer reaches before `maxOutputTokens`. */
const OUT_OF_TOKENS = ["MAX_TOKENS", "CONTINUATION"];
const BLOCKED = /SAFETY|RECITATION|BLOCKLIST|PROHIBITED_CONTENT|SPII|LANGUAGE/;
const CANNOT_THINK = /^gemini-(?:1\.|2\.0)|^gemma-[1-3]/;
/**
 * Pro models and Flash from 3.7 start at `low`, and a `-latest` alias may move to such a model on any day.
 * Source: @ai-sdk/google 4, `getMinimumThinkingLevelForGemini3Model`.
 */
const HAS_MINIMAL = /^gemini-3(?:\.[1-6])?-flash|^gemma-4/;
/** Gemini 2.5 takes a budget, and its Pro cannot stop thinking. Source: https://ai.google.dev/gemini-api/docs/thinking */
const SMALLEST_PRO_BUDGET = 128;
const LACKS_JSON_MODE = /^gemma-[1-3]/;
/** Those that the description of `responseJsonSchema` lists. */
const SCHEMA_KEYWORDS = [
  ...["title", "description", "type", "format", "anyOf", "minimum", "maximum"],
  ...["properties", "required", "additionalProperties", "items", "prefixItems", "minItems", "maxItems"],
];

/** Gemini has no `const`, and lists only strings and numbers. */
function narrowPart(part: JsonRecord): JsonRecord {
  const values = "const" in part ? [part.const] : part.enum;
  const canList = Array.isArray(values) && values.every((value) => ["string", "number"].includes(typeof value));
  return { ...pick(part, SCHEMA_KEYWORDS), ...(canList && { enum: values }) };
}

function schemaFields(model: string, { schema }: ChatRequest): JsonRecord {
  if (!schema || LACKS_JSON_MODE.test(model)) return {};
  return { responseMimeType: "application/json", responseJsonSchema: narrowSchema(schema, narrowPart) };
}

function thinkingLevel(model: string, effort: string): string {
  if (effort === "none" || effort === "minimal") return HAS_MINIMAL.test(model) ? "minimal" : "low";
  return effort === "xhigh" || effort === "max" ? "high" : effort;
}

function thinkingConfig(model: string, { effort, wantsReasoning }: ChatRequest): JsonRecord | undefined {
  const includeThoughts = wantsReasoning && !CANNOT_THINK.test(model) ? true : undefined;
  if (!effort || (effort === "none" && CANNOT_THINK.test(model))) return includeThoughts && { includeThoughts };
  const smallestBudget = model.includes("-pro") ? SMALLEST_PRO_BUDGET : 0;
  return model.startsWith("gemini-2.5")
    ? { includeThoughts, thinkingBudget: Math.max(thinkingBudget(effort), smallestBudget) }
    : { includeThoughts, thinkingLevel: thinkingLevel(model, effort) };
}

export const FORMS: PartForms = {
  text: (text) => ({ text }),
  image: ({ mediaType, base64 }) => ({ inlineData: { mimeType: mediaType, data: base64 } }),
};

export function buildRequest(request: ChatRequest, quirks: Quirks): WireRequest {
  const model = request.model.replace(/^models\//, "");
  return {
    path: `${quirks.modelsPath ?? "/v1beta/models"}/${encodeURIComponent(model)}:streamGenerateContent?alt=sse`,
    body: {
      systemInstruction: request.system ? { parts: [{ text: request.system }] } : undefined,
      contents: request.messages.map((turn) => ({
        role: turn.role === "assistant" ? "model" : "user",
        parts: partsOf(turn, FORMS),
      })),
      generationConfig: {
        maxOutputTokens: request.maxTokens,
        temperature: request.temperature,
        thinkingConfig: thinkingConfig(model, request),
        ...schemaFields(model, request),
      },
    },
  };
}

function readFinish(reason: string, explanation: string | undefined, reply: Reply): void {
  reply.finish = OUT_OF_TOKENS.includes(reason) ? "length" : "stop";
  if (reason === "STOP" || reply.finish === "length") return;
  const words = `The answer was stopped (${reason}). ${explanation ?? ""}`;
  if (BLOCKED.test(reason)) reply.addRefusal(words);
  else reply.failure = { error: words };
}

export function readPayload(payload: JsonRecord, reply: Reply): void {
  const candidate = asRecords(payload.candidates)[0] ?? {};
  for (const part of asRecords(asRecord(candidate.content).parts)) {
    if (part.thought) reply.addReasoning(part.text);
    else reply.addText(part.text);
  }
  const reason = asString(candidate.finishReason);
  if (reason && reason !== "FINISH_REASON_UNSPECIFIED") readFinish(reason, asString(candidate.finishMessage), reply);

  const usage = asRecord(payload.usageMetadata);
  const output = (asNumber(usage.candidatesTokenCount) ?? 0) + (asNumber(usage.thoughtsTokenCount) ?? 0);
  reply.setUsage(usage.promptTokenCount, output || undefined, usage.cachedContentTokenCount);

  const blockReason = asString(asRecord(payload.promptFeedback).blockReason);
  if (!blockReason) return;
  reply.addRefusal(`The prompt was blocked (${blockReason}).`);
  reply.end();
}
