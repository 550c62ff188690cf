import { type Context, withCalls } from "../context.ts";
import type { ProviderEntry } from "../providers/catalog.ts";
import { connect } from "../providers/connect.ts";
import { cannotChat, checkLlamaServerKey } from "../providers/local/server.ts";
import { cacheModels } from "../providers/model-cache.ts";
import { listModels } from "../providers/models.ts";
import { getJson } from "../providers/wire/json-request.ts";
import { YoError } from "../system/errors.ts";

const MOST_SECONDS = 20;

/** Proves the address and the key, at no cost in tokens, and returns the chat models. `model` must be able to chat. */
export function checkProvider(
  context: Context,
  entry: ProviderEntry,
  key: string | undefined,
  model?: string,
): Promise<string[]> {
  return withCalls(context, async (given) => {
    // A key in ./.env would pass here and be missing in every other folder.
    const call = { ...given, timeout: Math.min(given.timeout, MOST_SECONDS), localKey: undefined };
    const provider = await connect(entry, call, key ? { value: key, source: "your input" } : undefined);
    if (entry.name === "openrouter") {
      // Its list of models is public, and so says nothing about the key.
      await getJson(provider, "/key", call).catch((error: unknown) => {
        if (!(error instanceof YoError) || error.code !== "provider") throw error;
      });
    }
    const ids = await listModels(provider, call);
    await checkLlamaServerKey(provider, call);
    if (model && entry.api === "ollama" && !ids.includes(model) && (await cannotChat(provider, model, call))) {
      throw new YoError("no_model", `${model} is not a chat model.`, `Choose one from: yo list -p ${entry.name}`);
    }
    cacheModels(
      ids.map((id) => ({ provider: entry.name, id })),
      context.host,
    );
    return ids;
  });
}

export function noChatModel({ name, api }: ProviderEntry): YoError {
  const hint =
    api === "ollama" ? "Download one, for example: ollama pull gemma3" : "Load one there, or name one with -m.";
  return new YoError("no_model", `${name} has no chat model.`, hint);
}
