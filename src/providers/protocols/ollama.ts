import { asRecord, type JsonRecord } from "../../system/json.ts";
import type { ChatRequest } from "../types.ts";
import type { Reply } from "../wire/reply.ts";
import { grammarSchema } from "./grammar-schema.ts";
import { systemTurns, type WireRequest } from "./protocol.ts";

const SMALLEST_DEFAULT_CONTEXT = 4096;
const LARGEST_CONTEXT = 2 ** 20;
const ROOM_FOR_ANSWER = 2048;
const TOKENS_AROUND_A_TURN = 16;
/** Vision models spend from a few hundred tokens on an image to about this many. */
const TOKENS_FOR_AN_IMAGE = 4096;

/** Errs high. Words pack several letters into a token, but digits, punctuation and other scripts do not. */
function estimateTokens(text: string): number {
  let tokens = TOKENS_AROUND_A_TURN;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const isProse = code === 32 || (code >= 97 && code <= 122);
    tokens += isProse ? 1 / 3 : code < 0x800 ? 1 : 1.5;
  }
  return tokens;
}

/** Ollama reloads the model whenever the size changes, so it only doubles, and a short prompt leaves it alone. */
function contextSize({ system = "", messages, maxTokens = ROOM_FOR_ANSWER }: ChatRequest): number | undefined {
  const needed = messages.reduce(
    (sum, { text, images = [] }) => sum + estimateTokens(text) + images.length * TOKENS_FOR_AN_IMAGE,
    estimateTokens(system) + maxTokens,
  );
  if (needed <= SMALLEST_DEFAULT_CONTEXT) return undefined;
  return Math.min(2 ** Math.ceil(Math.log2(needed)), LARGEST_CONTEXT);
}

function think({ effort, model }: ChatRequest): string | false | undefined {
  // gpt-oss cannot stop thinking, and ignores `false`.
  if (effort === "none") return model.includes("gpt-oss") ? "low" : false;
  if (effort === "minimal") return "low";
  return effort === "xhigh" ? "high" : effort;
}

export function buildRequest(request: ChatRequest): WireRequest {
  const conversation = request.messages.map(({ role, text, images }) => ({
    role,
    content: text,
    images: images?.length ? images.map(({ base64 }) => base64) : undefined,
  }));
  return {
    path: "/api/chat",
    body: {
      model: request.model,
      messages: [...systemTurns(request), ...conversation],
      format: request.schema && grammarSchema(request.schema),
      stream: true,
      think: think(request),
      // A prompt that still does not fit is then an error, instead of being cut in silence.
      truncate: false,
      shift: false,
      options: { num_ctx: contextSize(request), num_predict: request.maxTokens, temperature: request.temperature },
    },
  };
}

export function readPayload(payload: JsonRecord, reply: Reply): void {
  const message = asRecord(payload.message);
  reply.addReasoning(message.thinking);
  reply.addText(message.content);
  if (payload.done !== true) return;
  reply.setUsage(payload.prompt_eval_count, payload.eval_count);
  if (payload.done_reason === "length") reply.finish = "length";
  reply.end();
}
