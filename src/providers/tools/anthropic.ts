import type { Message, Part } from "../../message.ts";
import { asRecord, asRecords, asString, type JsonRecord } from "../../system/json.ts";
import * as plain from "../protocols/anthropic.ts";
import { type Protocol, partsOf, type WireRequest } from "../protocols/protocol.ts";
import type { ChatRequest, Quirks } from "../types.ts";
import { type Draft, inputText, messageParts } from "./collect.ts";
import { inputSchema } from "./input-schema.ts";
import { inputObject, recordOf, replayable, withoutLastThoughts } from "./replay.ts";

// Source: anthropics/anthropic-sdk-typescript, src/resources/messages/messages.ts.
const API = "anthropic";

function blocksOf(part: Part): JsonRecord[] {
  switch (part.type) {
    case "text":
      return part.text.trim() ? [plain.FORMS.text(part.text)] : [];
    case "tool_call":
      return [{ type: "tool_use", id: part.id, name: part.name, input: inputObject(part.input) }];
    case "tool_result":
      return [{ type: "tool_result", tool_use_id: part.id, content: part.text, is_error: part.isError || undefined }];
    default:
      return asRecords([recordOf(part)]);
  }
}

/** Results are the user's turn, and share it with any words that follow them. */
function conversation(messages: Message[]): JsonRecord[] {
  const turns: { role: string; content: JsonRecord[] }[] = [];
  for (const message of messages) {
    const role = message.role === "assistant" ? "assistant" : "user";
    const content =
      message.role === "user" ? partsOf(message, plain.FORMS) : withoutLastThoughts(message.parts).flatMap(blocksOf);
    const last = turns.at(-1);
    if (last?.role === role) last.content.push(...content);
    else turns.push({ role, content });
  }
  return turns;
}

function buildRequest(request: ChatRequest, quirks: Quirks): WireRequest {
  const { path, body } = plain.buildRequest(request);
  return {
    path,
    body: {
      ...body,
      messages: conversation(replayable(request, API)),
      tools: request.tools?.map((tool) => {
        return { name: tool.name, description: tool.description, input_schema: inputSchema(tool, quirks) };
      }),
      tool_choice: request.forbidsCalls ? { type: "none" } : undefined,
    },
  };
}

function draftsOf(block: JsonRecord): Draft[] {
  switch (block.type) {
    case "text":
      return [{ type: "text", text: asString(block.text) ?? "" }];
    case "thinking":
    case "redacted_thinking":
      return [{ type: "reasoning", text: asString(block.thinking) ?? "", data: block }];
    case "tool_use":
      return [
        { type: "tool_call", id: block.id, name: block.name, input: inputText(block.partial_json || block.input) },
      ];
    default:
      return [];
  }
}

export function withTools(request: ChatRequest): Protocol {
  const blocks: JsonRecord[] = [];
  const byIndex = new Map<unknown, JsonRecord>();
  return {
    buildRequest,
    readPayload(payload, reply) {
      plain.readPayload(payload, reply);
      if (payload.type === "message") blocks.push(...asRecords(payload.content));
      if (payload.type === "content_block_start") {
        const block = { ...asRecord(payload.content_block) };
        blocks.push(block);
        byIndex.set(payload.index, block);
      }
      const block = payload.type === "content_block_delta" && (byIndex.get(payload.index) ?? blocks.at(-1));
      if (!block) return;
      const delta = asRecord(payload.delta);
      reply.admit(delta.partial_json ?? delta.signature);
      for (const field of ["text", "thinking", "signature", "partial_json"]) {
        if (typeof delta[field] === "string") block[field] = (asString(block[field]) ?? "") + delta[field];
      }
    },
    messageWithCalls: ({ said }) => messageParts(blocks.flatMap(draftsOf), said.text, API, request),
  };
}
