import { type Message, partsOfType } from "../../message.ts";
import { asRecord, asRecords, asString, type JsonRecord } from "../../system/json.ts";
import * as plain from "../protocols/openai-responses.ts";
import { type Protocol, turnOf, type WireRequest } from "../protocols/protocol.ts";
import type { ChatRequest, Quirks } from "../types.ts";
import { type Draft, inputText, messageParts } from "./collect.ts";
import { functionOf } from "./input-schema.ts";
import { recordOf, replayable, withoutLastThoughts } from "./replay.ts";

// Source: openai/openai-node, src/resources/responses/responses.ts.
const API = "openai-responses";

function assistantItems(message: Message): JsonRecord[] {
  const parts = withoutLastThoughts(message.parts);
  // Nothing is stored, so an id is known only through the encrypted reasoning that goes with it.
  // Source: https://github.com/openai/openai-agents-js/issues/546
  const thoughts = partsOfType(message, "reasoning");
  const keepsIds = thoughts.length > 0 && thoughts.every((part) => recordOf(part)?.encrypted_content);
  return parts.flatMap((part): JsonRecord[] => {
    const record = recordOf(part);
    const id = keepsIds ? record?.id : undefined;
    if (part.type === "tool_call") {
      return [{ ...record, type: "function_call", id, call_id: part.id, name: part.name, arguments: part.input }];
    }
    if (part.type === "text" && part.text) {
      return [id ? { ...record } : { type: "message", role: "assistant", content: part.text, phase: record?.phase }];
    }
    if (part.type !== "reasoning" || !record) return [];
    // Open models send their reasoning as plain content.
    return record.encrypted_content ? [record] : asRecords(record.content).length > 0 ? [{ ...record, id }] : [];
  });
}

function itemsOf(message: Message): JsonRecord[] {
  if (message.role === "assistant") return assistantItems(message);
  if (message.role === "user") return [turnOf(message, plain.FORMS)];
  return partsOfType(message, "tool_result").map(({ id, text }) => {
    return { type: "function_call_output", call_id: id, output: text };
  });
}

function buildRequest(request: ChatRequest, quirks: Quirks): WireRequest {
  // A grammar for the answer would rule out every call. The prompt still holds the schema.
  const { path, body } = plain.buildRequest(
    quirks.compilesGrammar ? { ...request, schema: undefined } : request,
    quirks,
  );
  return {
    path,
    body: {
      ...body,
      input: replayable(request, API).flatMap(itemsOf),
      // Without `strict: false`, optional fields may become required. Source: https://github.com/vercel/ai/issues/15889
      tools: request.tools?.map((tool) => ({ type: "function", ...functionOf(tool, quirks), strict: false })),
      tool_choice: request.forbidsCalls ? "none" : undefined,
    },
  };
}

const wordsOf = (parts: unknown): string[] => asRecords(parts).map(({ text }) => asString(text) ?? "");

function draftsOf(item: JsonRecord): Draft[] {
  switch (item.type) {
    case "message":
      return [{ type: "text", text: wordsOf(item.content).join(""), data: item }];
    case "reasoning":
      return [{ type: "reasoning", text: [item.summary, item.content].flatMap(wordsOf).join("\n\n"), data: item }];
    case "function_call":
      return [{ type: "tool_call", id: item.call_id, name: item.name, input: inputText(item.arguments), data: item }];
    default:
      return [];
  }
}

interface Entry {
  index: unknown;
  item: JsonRecord;
  isDone: boolean;
}

/** The unfinished item that an event is about. llama-server sends no index, and some gateways change the ids. */
function entryFor(entries: Entry[], type: unknown, ids: unknown[], index: unknown): Entry | undefined {
  const open = entries.filter((entry) => !entry.isDone && entry.item.type === type);
  const named = open.filter(({ item }) => ids.some((id) => id && (id === item.id || id === item.call_id)));
  const candidates = named.length > 0 ? named : open;
  return candidates.findLast((entry) => entry.index === index) ?? (index === undefined ? candidates : named).at(-1);
}

function readItem(entries: Entry[], payload: JsonRecord): void {
  const { type, output_index: index } = payload;
  const item = asRecord(payload.item);
  if (type === "response.output_item.added") entries.push({ index, item: { ...item }, isDone: false });
  if (type === "response.output_item.done") {
    const entry = entryFor(entries, item.type, [item.id, item.call_id], index);
    const streamed = entry?.item.arguments;
    const done = { index, item: streamed && !item.arguments ? { ...item, arguments: streamed } : item, isDone: true };
    if (entry) Object.assign(entry, done);
    else entries.push(done);
  }
  if (!asString(type)?.startsWith("response.function_call_arguments.")) return;
  const call = entryFor(entries, "function_call", [payload.item_id], index)?.item;
  if (call) call.arguments = payload.arguments || inputText(call.arguments) + inputText(payload.delta);
}

const countCalls = (items: JsonRecord[]): number => items.filter(({ type }) => type === "function_call").length;

export function withTools(request: ChatRequest): Protocol {
  const entries: Entry[] = [];
  let output: JsonRecord[] = [];
  return {
    buildRequest,
    readPayload(payload, reply) {
      plain.readPayload(payload, reply);
      if (payload.type === "response.function_call_arguments.delta") reply.admit(payload.delta);
      readItem(entries, payload);
      if (reply.isOver) output = asRecords(asRecord(payload.response ?? payload).output);
    },
    messageWithCalls({ said }) {
      const streamed = entries.map(({ item }) => item);
      // The last event repeats every item, though some servers leave it empty.
      const isWhole = output.length >= streamed.length && countCalls(output) >= countCalls(streamed);
      return messageParts((isWhole ? output : streamed).flatMap(draftsOf), said.text, API, request);
    },
  };
}
