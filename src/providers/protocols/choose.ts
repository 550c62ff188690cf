import type { Api } from "../../config/types.ts";
import type { ChatRequest, Provider, Quirks } from "../types.ts";
import type { Protocol } from "./protocol.ts";

type HttpApi = Exclude<Api, "command">;

const PROTOCOLS: Record<HttpApi, () => Promise<Protocol>> = {
  "openai-chat": () => import("./openai-chat.ts"),
  "openai-responses": () => import("./openai-responses.ts"),
  anthropic: () => import("./anthropic.ts"),
  gemini: () => import("./gemini.ts"),
  ollama: () => import("./ollama.ts"),
};

/** Each collects the calls of one reply, so it is made anew for every request. */
const WITH_TOOLS: Record<HttpApi, () => Promise<{ withTools(request: ChatRequest): Protocol }>> = {
  "openai-chat": () => import("../tools/openai-chat.ts"),
  "openai-responses": () => import("../tools/openai-responses.ts"),
  anthropic: () => import("../tools/anthropic.ts"),
  gemini: () => import("../tools/gemini.ts"),
  ollama: () => import("../tools/ollama.ts"),
};

/** Source: openai/openai-node, `ResponsesModel` in src/resources/shared.ts. */
const RESPONSES_ONLY =
  /^(?:o\d+|gpt)(?:-[a-z\d.]+)*-(?:pro|codex|cyber|daybreak|rosalind|law|healthcare)\b|^codex-|deep-research|computer-use/;
/** Chat completions serve all of these, and Responses only some. Source: `ChatModel` in the same file. */
const OLD_MODELS = /^(?:ft:)?(?:(?:chat)?gpt-[34]|o[134]\b)|-(?:audio|search)\b/;
/**
 * Azure serves other makers' models through chat completions, and only a few of them through Responses.
 * Source: https://learn.microsoft.com/en-us/azure/foundry/openai/api-version-lifecycle
 */
const OTHER_MAKERS =
  /llama|mi(?:ni)?stral|codestral|deepseek|grok|cohere|kimi|qwen|\b(?:phi|mai)-|gpt-oss|model-router/i;
/** Chat completions refuse tools to these while they reason. Source: https://github.com/BerriAI/litellm/issues/34569 */
const NO_TOOLS_ON_CHAT = /^(?:ft:)?gpt-(?:5\.(?:[4-9]|\d\d)|[6-9])/;

function needsResponses({ model, tools }: ChatRequest, quirks: Quirks): boolean {
  if (quirks.hasResponsesOnlyModels && tools?.length && NO_TOOLS_ON_CHAT.test(model)) return true;
  if (quirks.hasResponsesOnlyModels && RESPONSES_ONLY.test(model)) return true;
  return Boolean(quirks.prefersResponses) && !OLD_MODELS.test(model) && !OTHER_MAKERS.test(model);
}

/** The protocol in which a provider that speaks HTTP is sent this request. */
export async function chooseProtocol({ api, quirks }: Provider, request: ChatRequest): Promise<Protocol> {
  const chosen = api === "openai-chat" && needsResponses(request, quirks) ? "openai-responses" : (api as HttpApi);
  return request.tools?.length ? (await WITH_TOOLS[chosen]()).withTools(request) : PROTOCOLS[chosen]();
}
