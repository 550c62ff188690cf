import type { Api } from "../../config/types.ts";
import type { ChatRequest, Provider } from "../types.ts";
import type { Protocol } from "./protocol.ts";

type HttpApi = Exclude<Api, "command">;

const PROTOCOLS: Record<HttpApi, () => Promise<Protocol>> = {
  "openai-chat": () => import("./openai-chat.ts"),
  "openai-responses": () => import("./openai-responses.ts"),
  anthropic: () => import("./anthropic.ts"),
  gemini: () => import("./gemini.ts"),
  ollama: () => import("./ollama.ts"),
};

const RESPONSES_ONLY = /^(?:o\d+|gpt-[\d.]+)(?:-[a-z]+)*-(?:pro|codex|cyber)\b|^codex-|deep-research|computer-use/;

/** The protocol in which a provider that speaks HTTP is sent this request. */
export function chooseProtocol({ api, quirks }: Provider, request: ChatRequest): Promise<Protocol> {
  const needsResponses = api === "openai-chat" && quirks.hasResponsesOnlyModels && RESPONSES_ONLY.test(request.model);
  return PROTOCOLS[needsResponses ? "openai-responses" : (api as HttpApi)]();
}
