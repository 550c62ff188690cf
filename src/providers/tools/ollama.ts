import { type Message, partsOfType } from "../../message.ts";
import { asRecord, asRecords, type JsonRecord } from "../../system/json.ts";
import * as plain from "../protocols/ollama.ts";
import { type Protocol, systemTurns, type WireRequest } from "../protocols/protocol.ts";
import type { ChatRequest, Quirks } from "../types.ts";
import { type Draft, inputText, messageParts } from "./collect.ts";
import { functionOf } from "./input-schema.ts";
import { inputObject, recordOf, replayable } from "./replay.ts";

// Source: ollama/ollama, docs/capabilities/tool-calling.mdx and api/types.go.
const API = "ollama";

function turnsOf(message: Message): JsonRecord[] {
  if (message.role === "tool") {
    return partsOfType(message, "tool_result").map(({ id, name, text }) => {
      return { role: "tool", content: text, tool_name: name, tool_call_id: id };
    });
  }
  const calls = partsOfType(message, "tool_call").map(({ id, name, input }, index) => {
    return { id, function: { index, name, arguments: inputObject(input) } };
  });
  const thinking = partsOfType(message, "reasoning").find(recordOf)?.text;
  return [{ ...plain.ollamaTurn(message), thinking, tool_calls: calls.length > 0 ? calls : undefined }];
}

function buildRequest(request: ChatRequest, quirks: Quirks): WireRequest {
  const { path, body } = plain.buildRequest(request);
  const messages = [...systemTurns(request), ...replayable(request, API).flatMap(turnsOf)];
  // Ollama has no way to forbid calls but to offer no tools.
  if (request.forbidsCalls) return { path, body: { ...body, messages } };
  const tools = request.tools?.map((tool) => ({ type: "function", function: functionOf(tool, quirks) }));
  // A format would rule out every call. The prompt still holds the schema.
  return { path, body: { ...body, messages, format: undefined, tools } };
}

export function withTools(request: ChatRequest): Protocol {
  const calls: Draft[] = [];
  return {
    buildRequest,
    readPayload(payload, reply) {
      for (const call of asRecords(asRecord(payload.message).tool_calls)) {
        const { name, arguments: given } = asRecord(call.function);
        const input = inputText(given);
        reply.admit(input);
        calls.push({ type: "tool_call", id: call.id, name, input });
      }
      plain.readPayload(payload, reply);
    },
    messageWithCalls({ said: { text, reasoning } }) {
      const thought: Draft = { type: "reasoning", text: reasoning, data: reasoning ? {} : undefined };
      return messageParts([thought, ...calls], text, API, request);
    },
  };
}
