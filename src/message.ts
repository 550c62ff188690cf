// What is said in a conversation. Providers, the history and the commands all use these types.
import type { JsonRecord } from "./system/json.ts";

/** A provider's opaque record of a part, which it wants back unchanged. Any other provider would reject it. */
export interface Signature {
  /** The protocol and the model that made it. */
  api: string;
  model: string;
  data: JsonRecord;
}

interface TextPart {
  type: "text";
  text: string;
  signature?: Signature;
}

export interface ImagePart {
  type: "image";
  mediaType: string;
  base64: string;
}

interface ReasoningPart {
  type: "reasoning";
  /** Empty where the provider sends only a signature. */
  text: string;
  signature?: Signature;
}

export interface ToolCallPart {
  type: "tool_call";
  id: string;
  name: string;
  /** The text that the model wrote, which ought to be a JSON object. */
  input: string;
  signature?: Signature;
}

export interface ToolResultPart {
  type: "tool_result";
  /** Those of the call. */
  id: string;
  name: string;
  text: string;
  isError: boolean;
  /** Whether the call was allowed to run. */
  approved: boolean;
}

export type Part = TextPart | ImagePart | ReasoningPart | ToolCallPart | ToolResultPart;

export interface Usage {
  input: number;
  /** Includes reasoning tokens. */
  output: number;
  /** The part of `input` that was read from the provider's cache, which costs less. */
  cachedInput?: number;
  /** In US dollars. Null when the price is unknown, and absent until someone asks for it. */
  cost?: number | null;
}

/** How an answer ended. `length` is a limit on tokens, and `failed` is a stream that broke off after some text. */
export type Finish = "stop" | "length" | "interrupted" | "failed";

export interface Message {
  /** A `tool` message holds the results of the calls in the message before it. */
  role: "user" | "assistant" | "tool";
  parts: Part[];
  /** ISO 8601, in UTC. Every stored message has one. */
  time?: string;
  /** The rest is known for the assistant's messages alone. */
  provider?: string;
  model?: string;
  usage?: Usage | null;
  finish?: Finish;
}

/** A message from the user and all that followed it, up to their next one. The last message is the answer. */
export type Exchange = readonly Message[];

export function textMessage(role: Message["role"], text: string, images: readonly ImagePart[] = []): Message {
  // Images go before the words about them, as the vendors advise.
  return { role, parts: [...images, { type: "text", text }] };
}

export function partsOfType<Type extends Part["type"]>(
  { parts }: Message,
  type: Type,
): Extract<Part, { type: Type }>[] {
  return parts.filter((part): part is Extract<Part, { type: Type }> => part.type === type);
}

/** What a person reads in a message: neither its reasoning nor its tool calls. */
export function textOf({ parts }: Message): string {
  let text = "";
  for (const part of parts) if (part.type === "text") text += part.text;
  return text;
}

/** Imported conversations may open with the assistant's words, which then make an exchange by themselves. */
export function exchangesOf(messages: readonly Message[]): Exchange[] {
  const exchanges: Message[][] = [];
  for (const message of messages) {
    if (message.role === "user" || exchanges.length === 0) exchanges.push([]);
    exchanges.at(-1)?.push(message);
  }
  return exchanges;
}

export function hasImages({ parts }: Message): boolean {
  return parts.some(({ type }) => type === "image");
}

export function withoutImages(message: Message): Message {
  return { ...message, parts: message.parts.filter(({ type }) => type !== "image") };
}

/** Each result in the messages, with the input of its call. Every call has one result, in the same order. */
export function resultsWithInputs(messages: readonly Message[]): (ToolResultPart & { input: string })[] {
  const calls = messages.flatMap((message) => partsOfType(message, "tool_call"));
  const results = messages.flatMap((message) => partsOfType(message, "tool_result"));
  return results.map((result, at) => ({ ...result, input: calls[at]?.input ?? "" }));
}
