import type { Message, Part } from "../../message.ts";
import { asRecord, asRecords, asString, isRecord, type JsonRecord } from "../../system/json.ts";
import * as plain from "../protocols/gemini.ts";
import { type Protocol, partsOf, type WireRequest } from "../protocols/protocol.ts";
import type { ChatRequest, Quirks } from "../types.ts";
import { type Draft, inputText, messageParts } from "./collect.ts";
import { inputSchema } from "./input-schema.ts";
import { inputObject, recordOf, replayable, SKIP_SIGNATURE } from "./replay.ts";

// Source: googleapis/js-genai, src/types.ts.
const API = "gemini";
const BAD_CALL = ["MALFORMED_FUNCTION_CALL", "UNEXPECTED_TOOL_CALL", "TOO_MANY_TOOL_CALLS"];
/** Older models refuse a JSON answer beside tools. The prompt still holds the schema. */
const NO_FORMAT_WITH_TOOLS = /gemini-[12]\./;

/** A name must start with a letter or an underscore. */
const geminiName = (name: string): string => (/^[a-z_]/i.test(name) ? name : `_${name}`.slice(0, 64));
const isCall = (part: Part): boolean => part.type === "tool_call";

function modelParts({ parts }: Message): JsonRecord[] {
  // Only the first of several calls is signed.
  const firstCall = parts.find(isCall);
  return parts.flatMap((part): JsonRecord[] => {
    const record = recordOf(part);
    if (part.type !== "tool_call")
      return record ? [record] : part.type === "text" && part.text ? [{ text: part.text }] : [];
    const functionCall = {
      id: asRecord(record?.functionCall).id,
      name: geminiName(part.name),
      args: inputObject(part.input),
    };
    return [{ ...(record ?? (part === firstCall && { thoughtSignature: SKIP_SIGNATURE })), functionCall }];
  });
}

/** A result has an id only if Gemini gave its call one. */
function resultParts({ parts }: Message, before: Message | undefined): JsonRecord[] {
  return parts.flatMap((part) => {
    if (part.type !== "tool_result") return [];
    const call = before?.parts.find((other) => other.type === "tool_call" && other.id === part.id);
    const { id } = asRecord(recordOf(call)?.functionCall);
    const response = { [part.isError ? "error" : "output"]: part.text };
    return [{ functionResponse: { id, name: geminiName(part.name), response } }];
  });
}

function buildRequest(request: ChatRequest, quirks: Quirks): WireRequest {
  const schema = NO_FORMAT_WITH_TOOLS.test(request.model) ? undefined : request.schema;
  const { path, body } = plain.buildRequest({ ...request, schema }, quirks);
  const contents = replayable(request, API).map((message, at, all) => {
    if (message.role === "assistant") return { role: "model", parts: modelParts(message) };
    const parts = message.role === "tool" ? resultParts(message, all[at - 1]) : partsOf(message, plain.FORMS);
    return { role: "user", parts };
  });
  // `parameters` takes only a part of JSON Schema. Source: https://github.com/promptfoo/promptfoo/issues/6902
  const functionDeclarations = request.tools?.map((tool) => {
    return {
      name: geminiName(tool.name),
      description: tool.description,
      parametersJsonSchema: inputSchema(tool, quirks),
    };
  });
  const toolConfig = request.forbidsCalls ? { functionCallingConfig: { mode: "NONE" } } : undefined;
  return { path, body: { ...body, contents, tools: [{ functionDeclarations }], toolConfig } };
}

/** A signed part stays as it came. Others are joined, since a stream cuts text into many. */
function addWords(drafts: Draft[], part: JsonRecord): void {
  const type = part.thought ? "reasoning" : "text";
  const text = asString(part.text) ?? "";
  const last = drafts.at(-1);
  if (part.thoughtSignature) drafts.push({ type, text, data: part });
  else if (last?.type === type && !last.data) last.text += text;
  else drafts.push({ type, text });
}

export function withTools(request: ChatRequest): Protocol {
  const drafts: Draft[] = [];
  const ownName = (name: unknown): unknown =>
    request.tools?.find((tool) => geminiName(tool.name) === name)?.name ?? name;
  return {
    buildRequest,
    readPayload(payload, reply) {
      const candidate = asRecords(payload.candidates)[0] ?? {};
      for (const part of asRecords(asRecord(candidate.content).parts)) {
        if (isRecord(part.functionCall)) {
          const { id, name, args } = part.functionCall;
          const input = inputText(args);
          reply.admit(input);
          drafts.push({ type: "tool_call", id, name: ownName(name), input, data: part });
        } else addWords(drafts, part);
      }
      const reason = asString(candidate.finishReason) ?? "";
      const isBad = BAD_CALL.includes(reason);
      if (isBad) drafts.push({ type: "tool_call", input: asString(candidate.finishMessage) || reason });
      plain.readPayload(isBad ? { ...payload, candidates: [{ ...candidate, finishReason: "STOP" }] } : payload, reply);
    },
    messageWithCalls: ({ said }) => messageParts(drafts, said.text, API, request),
  };
}
