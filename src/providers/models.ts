import type { Api } from "../config/types.ts";
import { YoError } from "../system/errors.ts";
import { isRecord } from "../system/json.ts";
import { chatTest } from "./local/capabilities.ts";
import { mayBeLocalServer } from "./local/is-local.ts";
import type { CallOptions, Provider } from "./types.ts";
import { getJson } from "./wire/json-request.ts";

type Fields = Record<string, unknown>;

interface Listing {
  path: string;
  /** The field that holds the models, and the field of each that holds its id. */
  items: string;
  id: string;
  /** The query parameter and value that fetch the page after this one. */
  next?(page: Fields): [name: string, value: unknown];
  /** What the server itself says about whether a model chats. */
  chats?(model: Fields): boolean;
}

/** Most lists do not say what a model is for, so its name has to. */
const NOT_CHAT =
  /embed|rerank|prompt-?guard|llama-?guard|nemoguard|qwen\d*guard|shieldgemma|guardian|content-safety|moderation|whisper|transcribe|dall-e|imagen|realtime|(^|[-_/])(tts|audio|image|imagine|sora|veo|lyria|ocr|bge|minilm|orpheus|classifier|reward|pii|clip|asr|parakeet|flux|diffusion|sdxl)($|[-_.:\d])|^(babbage|davinci)-|^gpt-3\.5-turbo-instruct/i;
const MAX_PAGES = 100;

const lacks = (list: unknown, item: string): boolean => Array.isArray(list) && !list.includes(item);

const OPENAI: Listing = {
  path: "/models",
  items: "data",
  id: "id",
  chats: ({ capabilities }) =>
    !isRecord(capabilities) || (capabilities.completion_chat ?? capabilities.chat_completion) !== false,
};

const LISTINGS: Record<Exclude<Api, "command">, Listing> = {
  "openai-chat": OPENAI,
  "openai-responses": OPENAI,
  anthropic: {
    path: "/v1/models?limit=1000",
    items: "data",
    id: "id",
    next: (page) => ["after_id", page.has_more && page.last_id],
  },
  gemini: {
    path: "/v1beta/models?pageSize=1000",
    items: "models",
    id: "name",
    next: (page) => ["pageToken", page.nextPageToken],
    chats: (model) => !lacks(model.supportedGenerationMethods, "generateContent"),
  },
  ollama: {
    path: "/api/tags",
    items: "models",
    id: "name",
    chats: ({ capabilities, details }) =>
      !lacks(capabilities, "completion") && !(isRecord(details) && /bert/.test(String(details.family))),
  },
};

/** Together and LM Studio give each model a type. */
const NOT_CHAT_TYPE = /^(?:embeddings?|moderation|rerank|image|video|audio|transcribe)$/;

/** Through /v1, Ollama names its own library as the owner. */
function isOllamas(provider: Provider, model: Fields): boolean {
  return provider.api === "ollama" || (mayBeLocalServer(provider) && model.owned_by === "library");
}

/** The first `most` chat models of a provider, in its own order. */
export async function listModels(
  provider: Provider,
  call: CallOptions,
  most = Number.POSITIVE_INFINITY,
): Promise<string[]> {
  if (provider.api === "command") return [];
  const listing = LISTINGS[provider.api];
  const ids = new Set<string>();
  let chatsInOllama: ReturnType<typeof chatTest> | undefined;
  const asked = new Set<string>();
  for (let path = listing.path; !asked.has(path) && asked.size < MAX_PAGES; ) {
    asked.add(path);
    const reply = await getJson(provider, path, call);
    // Together and a few others send the bare array.
    const page = Array.isArray(reply) ? { [listing.items]: reply } : reply;
    const models = isRecord(page) ? (page[listing.items] ?? []) : undefined;
    if (!isRecord(page) || !Array.isArray(models)) {
      throw new YoError("provider", `${provider.name} did not send a list of models.`, "Check its base_url and api.");
    }
    if (page.error && models.length === 0) {
      throw (await import("./wire/failures.ts")).describeFailure(provider, { body: page });
    }
    for (const model of models.filter(isRecord)) {
      const id = model[listing.id];
      if (typeof id !== "string" || NOT_CHAT.test(id) || listing.chats?.(model) === false) continue;
      if (NOT_CHAT_TYPE.test(String(model.type))) continue;
      if (isOllamas(provider, model)) {
        chatsInOllama ??= chatTest(provider, call);
        if (!(await chatsInOllama(id, model))) continue;
      }
      ids.add(provider.api === "gemini" ? id.replace(/^models\//, "") : id);
      if (ids.size >= most) return [...ids];
    }
    const [name, cursor] = listing.next?.(page) ?? [];
    if (typeof cursor === "string" && cursor) path = `${listing.path}&${name}=${encodeURIComponent(cursor)}`;
  }
  return [...ids];
}
