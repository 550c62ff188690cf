// Makes a conversation with tool calls fit to send, whichever provider it began with.
import type { Message, Part } from "../../message.ts";
import { isRecord, type JsonRecord, parseJson } from "../../system/json.ts";
import type { ChatRequest } from "../types.ts";
import { unusedId } from "./collect.ts";

/** OpenAI's length, and Anthropic's characters. */
const COMMON_ID = /^[\w-]{1,40}$/;

/** What Gemini takes in place of a signature. Source: https://ai.google.dev/gemini-api/docs/thought-signatures */
export const SKIP_SIGNATURE = "skip_thought_signature_validator";

function validName(name: string): string {
  return name.replace(/[^\w-]/g, "_").slice(0, 64) || "invalid_call";
}

/** Servers parse the calls that they are sent, and refuse the whole request over one that is not a JSON object. */
function validInput(input: string): string {
  return isRecord(parseJson(input)) ? input : JSON.stringify({ invalid_input: input });
}

/** The input of a call from `replayable`. */
export function inputObject(input: string): JsonRecord {
  return JSON.parse(input) as JsonRecord;
}

/** The provider's own record of a part from `replayable`. */
export function recordOf(part: Part | undefined): JsonRecord | undefined {
  return part && "signature" in part ? part.signature?.data : undefined;
}

/** Anthropic and OpenAI refuse reasoning that nothing follows, as in a reply that was cut. */
export function withoutLastThoughts(parts: Part[]): Part[] {
  return parts.slice(0, parts.findLastIndex(({ type }) => type !== "reasoning") + 1);
}

function saysSomething({ role, parts }: Message): boolean {
  return (
    role !== "assistant" || parts.some((part) => (part.type === "text" ? part.text.trim() : part.type === "tool_call"))
  );
}

/**
 * The messages with valid ids, names and inputs, and with only the signatures that this protocol and model made.
 * A message's form depends on earlier ones alone, since a signature may cover all that came before it.
 */
export function replayable({ messages, model }: ChatRequest, api: string, validId: RegExp = COMMON_ID): Message[] {
  const taken = new Set<string>();
  let unanswered: { given: string; sent: string }[] = [];

  function fit(part: Part): Part {
    if (part.type === "image") return part;
    if (part.type === "tool_result") {
      const call = unanswered.find(({ given }) => given === part.id);
      unanswered = unanswered.filter((other) => other !== call);
      return { ...part, id: call?.sent ?? part.id, name: validName(part.name), text: part.text || "(no output)" };
    }
    const signature = part.signature?.api === api && part.signature.model === model ? part.signature : undefined;
    if (part.type !== "tool_call") return { ...part, signature };
    const id = (signature || validId.test(part.id)) && !taken.has(part.id) ? part.id : unusedId("past", taken);
    taken.add(id);
    unanswered.push({ given: part.id, sent: id });
    return { ...part, id, name: validName(part.name), input: validInput(part.input), signature };
  }

  return messages.filter(saysSomething).map((message) => ({ ...message, parts: message.parts.map(fit) }));
}
