import { hasImages, type Message, partsOfType, textOf } from "../../message.ts";
import { asRecord, type JsonRecord } from "../../system/json.ts";
import { contextStep, neededContext, SMALLEST_DEFAULT_CONTEXT } from "../local/tokens.ts";
import type { ChatRequest } from "../types.ts";
import type { Reply } from "../wire/reply.ts";
import { grammarSchema } from "./grammar-schema.ts";
import { systemTurns, type WireRequest } from "./protocol.ts";

/** A short prompt leaves the size alone, since Ollama reloads the model whenever it changes. */
function contextSize(request: ChatRequest): number | undefined {
  if (request.contextSize !== undefined) return request.contextSize ?? undefined;
  const needed = neededContext(request);
  return needed > SMALLEST_DEFAULT_CONTEXT ? contextStep(needed) : undefined;
}

function think({ effort, model }: ChatRequest): string | false | undefined {
  // gpt-oss cannot stop thinking, and ignores `false` (ollama/ollama, docs/capabilities/thinking.mdx).
  if (effort === "none") return model.includes("gpt-oss") ? "low" : false;
  if (effort === "minimal") return "low";
  return effort === "xhigh" ? "high" : effort;
}

export function ollamaTurn(message: Message): JsonRecord {
  return {
    role: message.role,
    content: textOf(message),
    images: hasImages(message) ? partsOfType(message, "image").map(({ base64 }) => base64) : undefined,
  };
}

export function buildRequest(request: ChatRequest): WireRequest {
  return {
    path: "/api/chat",
    body: {
      model: request.model,
      messages: [...systemTurns(request), ...request.messages.map(ollamaTurn)],
      format: request.schema && grammarSchema(request.schema),
      stream: true,
      think: think(request),
      // A prompt that still does not fit is then an error, instead of being cut in silence (ollama/ollama, api/types.go).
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
