// Two bounds on the size of a request, since yo has no model's tokenizer.
import { type Message, partsOfType, textOf } from "../../message.ts";
import type { ChatRequest } from "../types.ts";

/** Ollama gives a model at least this many tokens, unless it is told otherwise. */
export const SMALLEST_DEFAULT_CONTEXT = 4096;
export const LARGEST_CONTEXT = 2 ** 20;
const ROOM_FOR_ANSWER = 2048;
const TOKENS_AROUND_A_TURN = 16;
/** Vision models spend from a few hundred tokens on an image to about this many. */
const TOKENS_FOR_AN_IMAGE = 4096;

/** Errs high. Words pack several letters into a token, but digits, punctuation and other scripts do not. */
function mostTokens(text: string): number {
  let tokens = TOKENS_AROUND_A_TURN;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const isProse = code === 32 || (code >= 97 && code <= 122);
    tokens += isProse ? 1 / 3 : code < 0x800 ? 1 : 1.5;
  }
  return tokens;
}

/** What a request with tools holds beside the words of its messages. */
function toolTexts({ tools, messages }: ChatRequest): string[] {
  if (!tools?.length) return [];
  const steps = messages.flatMap(({ parts }) =>
    parts.flatMap((part) => {
      if (part.type === "tool_call") return part.name + part.input;
      return part.type === "tool_result" || (part.type === "reasoning" && part.signature) ? part.text : [];
    }),
  );
  return [...tools.map((tool) => JSON.stringify(tool)), ...steps];
}

/** Tokens enough for the request and its answer. */
export function neededContext(request: ChatRequest): number {
  const { system = "", messages, maxTokens = ROOM_FOR_ANSWER } = request;
  const images = messages.flatMap((message) => partsOfType(message, "image"));
  return [system, ...messages.map(textOf), ...toolTexts(request)].reduce(
    (sum, text) => sum + mostTokens(text),
    maxTokens + images.length * TOKENS_FOR_AN_IMAGE,
  );
}

const resultsOf = (message: Message): string[] => partsOfType(message, "tool_result").map(({ text }) => text);

/** Ollama reloads the model whenever the size changes, so sizes go up in powers of two. */
export function contextStep(tokens: number): number {
  return Math.min(2 ** Math.ceil(Math.log2(tokens)), LARGEST_CONTEXT);
}

/** Errs low. A tokenizer first splits text into about these pieces, and spends at least one token on each. */
export function fewestTokens({ system = "", messages, tools, forbidsCalls }: ChatRequest): number {
  const piece =
    /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]{1,4}|[^\n\p{L}\p{N}]?[\p{L}\p{M}]+|\p{N}{1,3}|[^\s\p{L}\p{N}]+/gu;
  let count = 0;
  // A template writes schemas and calls in its own way, and a server may leave out tools that cannot be called.
  const descriptions = forbidsCalls ? [] : (tools ?? []).map(({ description }) => description);
  const results = tools?.length ? messages.flatMap(resultsOf) : [];
  for (const text of [system, ...messages.map(textOf), ...descriptions, ...results]) while (piece.test(text)) count++;
  return count;
}
