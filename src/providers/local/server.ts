// What Ollama and llama-server say about themselves. Each fact is undefined when the server does not give it.
import { YoError } from "../../system/errors.ts";
import { asNumber, asRecord, asRecords, asString, isRecord, type JsonRecord } from "../../system/json.ts";
import type { CallOptions, Provider } from "../types.ts";
import { getJson } from "../wire/json-request.ts";
import { mayBeLocalServer } from "./is-local.ts";

const MOST_SECONDS = 5;

export interface ModelFacts {
  /** Such as `completion`, `vision` and `embedding`. */
  capabilities?: unknown[];
  /** The context that it was trained for. Ollama gives it no more. */
  largestContext?: number;
  /** `num_ctx` in its Modelfile. */
  ownContext?: number;
  /** Whether Ollama only passes requests on to its cloud. */
  isRemote: boolean;
}

/** Both servers keep their own routes beside `/v1`. */
function atRoot(provider: Provider): Provider {
  if (!provider.api.startsWith("openai")) return provider;
  return { ...provider, baseUrl: provider.baseUrl.replace(/\/v1(?=$|\?)/, "") };
}

/** A proxy may serve none of these routes, which is no failure. */
async function ask(
  provider: Provider,
  path: string,
  call: CallOptions,
  body?: JsonRecord,
  timeout: number = Math.min(call.timeout, MOST_SECONDS),
): Promise<JsonRecord | undefined> {
  try {
    const reply = await getJson(atRoot(provider), path, { ...call, timeout, notice: undefined }, body);
    return isRecord(reply) ? reply : undefined;
  } catch (error) {
    if (!(error instanceof YoError) || error.code === "interrupted") throw error;
    call.trace(`no ${path}: ${error.message}`);
    return undefined;
  }
}

/** Ollama also speaks OpenAI's and Anthropic's protocols. */
export async function isOllama(provider: Provider, call: CallOptions): Promise<boolean> {
  return provider.api === "ollama" || typeof (await ask(provider, "/api/version", call))?.version === "string";
}

export async function ollamaModel(
  provider: Provider,
  model: string,
  call: CallOptions,
): Promise<ModelFacts | undefined> {
  const shown = await ask(provider, "/api/show", call, { model });
  if (!shown) return undefined;
  const info = asRecord(shown.model_info);
  return {
    capabilities: Array.isArray(shown.capabilities) ? shown.capabilities : undefined,
    largestContext: asNumber(info[`${asString(info["general.architecture"])}.context_length`]) || undefined,
    ownContext: Number(/^num_ctx\s+(\d+)/m.exec(asString(shown.parameters) ?? "")?.[1]) || undefined,
    isRemote: Boolean(shown.remote_host),
  };
}

export async function cannotChat(provider: Provider, model: string, call: CallOptions): Promise<boolean> {
  return (await ollamaModel(provider, model, call))?.capabilities?.includes("completion") === false;
}

/** The context with which Ollama has the model loaded now: 0 if it is not loaded. */
export async function loadedContext(provider: Provider, model: string, call: CallOptions): Promise<number | undefined> {
  const running = (await ask(provider, "/api/ps", call))?.models;
  if (!Array.isArray(running)) return undefined;
  const names = [model.toLowerCase(), `${model.toLowerCase()}:latest`];
  const found = asRecords(running).find(({ name }) => names.includes(asString(name)?.toLowerCase() ?? ""));
  return found ? asNumber(found.context_length) : 0;
}

/** No route gives `OLLAMA_CONTEXT_LENGTH`, but a chat with no messages loads the model at that size. */
export async function defaultContext(
  provider: Provider,
  model: string,
  call: CallOptions,
): Promise<number | undefined> {
  // The user's own options, such as `num_gpu`, decide how it is loaded too.
  const body = { ...provider.extraBody, model, messages: [], stream: false };
  return (await ask(provider, "/api/chat", call, body, call.timeout)) && loadedContext(provider, model, call);
}

/** The model matters when llama-server routes to several. */
function llamaServerProps(provider: Provider, model: string, call: CallOptions): Promise<JsonRecord | undefined> {
  return ask(provider, `/props?model=${encodeURIComponent(model)}`, call);
}

/** The context of one of llama-server's slots. */
export async function llamaServerContext(
  provider: Provider,
  model: string,
  call: CallOptions,
): Promise<number | undefined> {
  const props = await llamaServerProps(provider, model, call);
  return asNumber(asRecord(props?.default_generation_settings).n_ctx) || undefined;
}

/** llama-server leaves tools out, and says nothing, when the model's chat template has no place for them. */
export async function ignoresTools(provider: Provider, model: string, call: CallOptions): Promise<boolean> {
  const abilities = asRecord((await llamaServerProps(provider, model, call))?.chat_template_caps);
  return abilities.supports_tools === false && abilities.supports_tool_calls === false;
}

/** llama-server lists its models to anyone, so only another route shows whether it takes the key. Throws if not. */
export async function checkLlamaServerKey(provider: Provider, call: CallOptions): Promise<void> {
  if (provider.api === "ollama" || !mayBeLocalServer(provider)) return;
  try {
    await getJson(atRoot(provider), "/props", { ...call, timeout: Math.min(call.timeout, MOST_SECONDS) });
  } catch (error) {
    // Only its own words count: a gateway may refuse every route that it does not know.
    const isRefused = error instanceof YoError && error.message.endsWith("401: Invalid API Key");
    if (isRefused || !(error instanceof YoError) || error.code === "interrupted") throw error;
  }
}
