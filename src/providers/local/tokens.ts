// Two bounds on the size of a request, since yo has no model's tokenizer.
import { partsOfType, textOf } from "../../message.ts";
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

/** Tokens enough for the request and its answer. */
export function neededContext({ system = "", messages, maxTokens = ROOM_FOR_ANSWER }: ChatRequest): number {
  return messages.reduce(
    (sum, message) => sum + mostTokens(textOf(message)) + partsOfType(message, "image").length * TOKENS_FOR_AN_IMAGE,
    mostTokens(system) + maxTokens,
  );
}

/** Ollama reloads the model whenever the size changes, so sizes go up in powers of two. */
export function contextStep(tokens: number): number {
  return Math.min(2 ** Math.ceil(Math.log2(tokens)), LARGEST_CONTEXT);
}

/** Errs low. A tokenizer first splits text into about these pieces, and spends at least one token on each. */
export function fewestTokens({ system = "", messages }: ChatRequest): number {
  const piece =
    /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]{1,4}|[^\n\p{L}\p{N}]?[\p{L}\p{M}]+|\p{N}{1,3}|[^\s\p{L}\p{N}]+/gu;
  let count = 0;
  for (const text of [system, ...messages.map(textOf)]) while (piece.test(text)) count++;
  return count;
}
