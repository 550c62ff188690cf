// `yo gpt pricing` is more likely a question than a choice of model.
import type { Config } from "../config/types.ts";
import type { ProviderEntry } from "../providers/catalog.ts";
import { cachedModels } from "../providers/model-cache.ts";
import { YoError } from "../system/errors.ts";
import type { Env, Host } from "../system/host.ts";

/** A family's prefix, a name with a number in it, or a moving name such as `computer-use-preview`. */
const MODEL_SHAPE =
  /^(?:(?:gpt|chatgpt|codex)-[\w.-]+|ft:\S+|[a-z][a-z-]*\d[\w.:-]*|[a-z][\w.-]*-(?:latest|preview))$/i;

/** Another server behind the same API may call its models anything. */
function isOpenAisOwn({ preset, settings }: ProviderEntry, env: Env): boolean {
  const address = settings.base_url ?? (env[preset?.urlVariable?.name ?? ""]?.trim() || preset?.baseUrl);
  return /^https:\/\/(?:\w+\.)?api\.openai\.com(?:\/|$)/i.test(address ?? "");
}

/** Refuses a word that cannot be the name of a model at OpenAI's own service. Makes no request. */
export function checkOpenAiModel(model: string, entry: ProviderEntry, config: Config, host: Host): void {
  if (!isOpenAisOwn(entry, host.env) || MODEL_SHAPE.test(model) || config.aliases.has(model)) return;
  if (model === entry.settings.model || cachedModels(host).get(entry.name)?.includes(model)) return;
  throw new YoError(
    "usage",
    `"${model}" does not look like one of OpenAI's models, so nothing was changed.`,
    "yo list shows the models. To save any name, run: yo config set model NAME",
  );
}
