import { type Message, partsOfType, textOf } from "../../message.ts";
import { asRecord, asRecords, asString, type JsonRecord } from "../../system/json.ts";
import * as plain from "../protocols/openai-chat.ts";
import { type Protocol, systemTurns, turnOf, type WireRequest } from "../protocols/protocol.ts";
import type { ChatRequest, Quirks } from "../types.ts";
import { addDetail, addFragment, type ChatCall } from "./chat-calls.ts";
import { type Draft, messageParts } from "./collect.ts";
import { functionOf } from "./input-schema.ts";
import { recordOf, replayable, SKIP_SIGNATURE } from "./replay.ts";

const API = "openai-chat";
/**
 * Mistral takes only ids of this form, and no user's message straight after a result.
 * Source: mistralai/mistral-common, src/mistral_common/protocol/instruct/validator.py.
 */
const MISTRAL_ID = /^[a-zA-Z\d]{9}$/;
const MISTRAL = /(?:mi|mini|magi|code|dev)stral|[mp]ixtral/i;
const GEMINI = /^(?:models\/|google\/)?gemini-/;

function assistantTurn(message: Message, model: string, quirks: Quirks): JsonRecord {
  const calls = partsOfType(message, "tool_call");
  const thoughts = partsOfType(message, "reasoning");
  // Source: https://github.com/Gitlawb/openclaude/issues/426
  const skip =
    GEMINI.test(model) && !calls.some(recordOf) ? { google: { thought_signature: SKIP_SIGNATURE } } : undefined;
  const toolCalls = calls.map((call, at) => ({
    id: call.id,
    type: "function",
    function: { name: call.name, arguments: call.input },
    extra_content: recordOf(call)?.extra_content ?? (at === 0 ? skip : undefined),
  }));
  return {
    role: "assistant",
    content: textOf(message) || null,
    // DeepSeek wants the field on every turn. Source: https://github.com/anomalyco/opencode/issues/24722
    reasoning_content: quirks.hasThinkingSwitch ? thoughts.map(({ text }) => text).join("") : undefined,
    ...recordOf(thoughts[0]),
    tool_calls: calls.length > 0 ? toolCalls : undefined,
  };
}

function buildRequest(request: ChatRequest, quirks: Quirks): WireRequest {
  const isMistral = MISTRAL.test(request.model);
  const messages = replayable(request, API, isMistral ? MISTRAL_ID : undefined);
  const conversation = messages.flatMap((message, at): JsonRecord[] => {
    if (message.role === "assistant") return [assistantTurn(message, request.model, quirks)];
    if (message.role === "user") return [turnOf(message, plain.FORMS)];
    const results = partsOfType(message, "tool_result");
    const bridge = isMistral && messages[at + 1]?.role === "user" ? [{ role: "assistant", content: "Noted." }] : [];
    return [...results.map(({ id, text }) => ({ role: "tool", tool_call_id: id, content: text })), ...bridge];
  });
  // Many servers refuse a format beside tools, or let it rule out every call. The prompt still holds the schema.
  const { path, body } = plain.buildRequest({ ...request, schema: undefined }, quirks);
  return {
    path,
    body: {
      ...body,
      messages: [...systemTurns(request), ...conversation],
      tools: request.tools?.map((tool) => ({ type: "function", function: functionOf(tool, quirks) })),
      tool_choice: request.forbidsCalls ? "none" : undefined,
    },
  };
}

export function withTools(request: ChatRequest): Protocol {
  const calls: ChatCall[] = [];
  const details: JsonRecord[] = [];
  /** The fields that go back as they came. */
  const kept: JsonRecord = {};
  return {
    buildRequest,
    readPayload(payload, reply) {
      plain.readPayload(payload, reply);
      const choice = asRecords(payload.choices)[0] ?? {};
      const delta = asRecord(choice.delta ?? choice.message);
      for (const fragment of asRecords(delta.tool_calls))
        reply.admit(addFragment(calls, fragment, !choice.delta).input);
      for (const detail of asRecords(delta.reasoning_details)) addDetail(details, detail);
      for (const field of ["reasoning_content", "reasoning"]) {
        if (asString(delta[field])) kept[field] = `${kept[field] ?? ""}${delta[field]}`;
      }
      if (delta.extra_content) kept.extra_content = delta.extra_content;
      const reason = asString(choice.finish_reason) ?? "";
      if (/malformed_function_call/i.test(reason)) calls.push({ name: "", input: reason });
    },
    messageWithCalls({ said }) {
      const data = details.length > 0 ? { ...kept, reasoning: undefined, reasoning_details: details } : kept;
      const drafts: Draft[] = [
        { type: "reasoning", text: said.reasoning, data: Object.keys(data).length > 0 ? data : undefined },
        ...calls.map(({ id, name, input, extra }): Draft => {
          return { type: "tool_call", id, name, input, data: extra ? { extra_content: extra } : name ? {} : undefined };
        }),
      ];
      return messageParts(drafts, said.text, API, request);
    },
  };
}
