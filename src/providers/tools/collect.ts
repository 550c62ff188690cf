// Turns what a protocol collected from a reply into the parts of a message.
import { type Part, partsOfType, type Signature } from "../../message.ts";
import type { JsonRecord } from "../../system/json.ts";
import type { ChatRequest } from "../types.ts";

/** A part, with the provider's own record of it. */
export type Draft = { data?: JsonRecord } & (
  | { type: "text" | "reasoning"; text: string }
  | { type: "tool_call"; id?: unknown; name?: unknown; input: string }
);

/** Nine letters and digits, which is all that Mistral takes. */
export function unusedId(prefix: "call" | "past", taken: ReadonlySet<string>): string {
  for (let number = taken.size + 1; ; number++) {
    const id = prefix + String(number).padStart(5, "0");
    if (!taken.has(id)) return id;
  }
}

/** Arguments come as text in some protocols and as an object in others, and servers mix the two up. */
export function inputText(input: unknown): string {
  return typeof input === "string" ? input : input === undefined || input === null ? "" : JSON.stringify(input);
}

/** Makes the words of the message those that the user saw, which lack any `<think>` block. */
function withText(drafts: Draft[], text: string): Draft[] {
  if (drafts.map((draft) => (draft.type === "text" ? draft.text : "")).join("") === text) return drafts;
  const rest = drafts.filter(({ type }) => type !== "text");
  const firstCall = rest.findIndex(({ type }) => type === "tool_call");
  return text ? [...rest.slice(0, firstCall), { type: "text", text }, ...rest.slice(firstCall)] : rest;
}

/** Undefined when the model called no tool. Each call gets an id that no other in the conversation has. */
export function messageParts(drafts: Draft[], text: string, api: string, request: ChatRequest): Part[] | undefined {
  if (!drafts.some(({ type }) => type === "tool_call")) return undefined;
  const taken = new Set(request.messages.flatMap((message) => partsOfType(message, "tool_call").map(({ id }) => id)));
  return withText(drafts, text).flatMap((draft): Part[] => {
    const signed: { signature?: Signature } = draft.data
      ? { signature: { api, model: request.model, data: draft.data } }
      : {};
    if (draft.type !== "tool_call") {
      return draft.text || draft.data ? [{ type: draft.type, text: draft.text, ...signed }] : [];
    }
    const id = typeof draft.id === "string" && draft.id && !taken.has(draft.id) ? draft.id : unusedId("call", taken);
    taken.add(id);
    const name = typeof draft.name === "string" ? draft.name : "";
    return [{ type: "tool_call", id, name, input: draft.input.trim() ? draft.input : "{}", ...signed }];
  });
}
