import { hasImages, type ImagePart, type Message, type Part, textOf } from "../../message.ts";
import type { JsonRecord } from "../../system/json.ts";
import type { ChatRequest, Quirks } from "../types.ts";
import type { Reply } from "../wire/reply.ts";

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
  /** The finished message, if it calls tools. Only a protocol that was made for a request with tools has this. */
  messageWithCalls?(reply: Reply): Part[] | undefined;
}

/** How a protocol writes the two kinds of part in a turn. */
export interface PartForms {
  text(text: string): JsonRecord;
  image(image: ImagePart): JsonRecord;
}

/** The text and images of a message. An empty text beside an image would be refused. */
export function partsOf(message: Message, forms: PartForms): JsonRecord[] {
  return message.parts.flatMap((part) => {
    if (part.type === "image") return [forms.image(part)];
    return part.type === "text" && (part.text.trim() || !hasImages(message)) ? [forms.text(part.text)] : [];
  });
}

/** A message as `{role, content}`. Content is a plain string where it can be, which every server takes. */
export function turnOf(message: Message, forms: PartForms): JsonRecord {
  return { role: message.role, content: hasImages(message) ? partsOf(message, forms) : textOf(message) };
}

export function systemTurns({ system }: ChatRequest): JsonRecord[] {
  return system ? [{ role: "system", content: system }] : [];
}

export function dataUrl({ mediaType, base64 }: ImagePart): string {
  return `data:${mediaType};base64,${base64}`;
}

/** No protocol's own field carries every schema, and some servers ignore the field, so the model is always told too. */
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
