import type { JsonRecord } from "../system/json.ts";
import type { Reply } from "./reply.ts";
import type { ChatRequest, Quirks } from "./types.ts";

export interface WireRequest {
  /** Follows the base URL, and may end in a query. */
  path: string;
  /** An undefined field is not sent. */
  body: JsonRecord;
}

/** What each HTTP protocol's file exports. Neither function does any I/O. */
export interface Protocol {
  buildRequest(request: ChatRequest, quirks: Quirks): WireRequest;
  /** Takes one event of a stream, or the whole reply of a server that does not stream. */
  readPayload(payload: JsonRecord, reply: Reply): void;
}

/** The conversation in the `{role, content}` form that all but Gemini share. */
export function plainTurns({ messages }: ChatRequest): JsonRecord[] {
  return messages.map(({ role, text }) => ({ role, content: text }));
}

export function turnsWithSystem(request: ChatRequest): JsonRecord[] {
  return [...(request.system ? [{ role: "system", content: request.system }] : []), ...plainTurns(request)];
}

/** Spells the schema out in the system prompt, for when the protocol's own field cannot carry all of it. */
export function withSchemaInPrompt(request: ChatRequest): ChatRequest {
  if (!request.schema) return request;
  const rule = `Reply with only JSON that fits this JSON Schema, with no other text:\n${JSON.stringify(request.schema)}`;
  return { ...request, system: [request.system, rule].filter(Boolean).join("\n\n") };
}

const BUDGETS = new Map([
  ["none", 0],
  ["minimal", 1024],
  ["low", 2048],
  ["medium", 8192],
  ["high", 16384],
]);
/** The most that Gemini 2.5 Flash takes. */
const LARGEST_BUDGET = 24576;

/** An effort as thinking tokens, for the older models that take a number. */
export function thinkingBudget(effort: string): number {
  return BUDGETS.get(effort) ?? LARGEST_BUDGET;
}
