import type { Config } from "../config/types.ts";
import { YoError } from "../system/errors.ts";
import { findProvider, type ProviderEntry, providerNames } from "./catalog.ts";
import { connect } from "./connect.ts";
import { hasKey } from "./keys/keys.ts";
import { listModels } from "./models.ts";
import { chosenModel, chosenProvider, providerWithLocalKey } from "./select.ts";
import type { CallOptions } from "./types.ts";

interface ListedModel {
  provider: string;
  id: string;
  current: boolean;
}

export interface Survey {
  models: ListedModel[];
  failures: { provider: string; error: YoError }[];
}

/** A list is short, and one silent provider should not hold up the rest for minutes. */
const LIST_TIMEOUT = 10;

/** Asks Ollama and every provider that is configured or has a key, all at once. */
export async function surveyModels(config: Config, only: string | undefined, call: CallOptions): Promise<Survey> {
  let chosen = chosenProvider(config, {}, call.env);
  const isSetUp = (entry: ProviderEntry): boolean =>
    entry.name === only || entry.name === chosen?.name || config.providers.has(entry.name) || hasKey(entry, call.env);
  const entries = (only ? [only] : providerNames(config))
    .map((name) => findProvider(name, config))
    .filter((entry) => entry.name === "ollama" || isSetUp(entry));
  const quick = { ...call, timeout: Math.min(call.timeout, LIST_TIMEOUT) };
  const failures: Survey["failures"] = [];

  async function modelsOf(entry: ProviderEntry): Promise<ListedModel[]> {
    try {
      const ids = await listModels(await connect(entry, quick), quick);
      const isCurrent = entry.name === (chosen?.name ?? (ids.length > 0 && "ollama"));
      const named = chosenModel(entry, config, isCurrent ? {} : { provider: entry.name }, isCurrent ? call.env : {});
      const model = ids.find((id) => id === `${named}:latest`) ?? named ?? ids[0];
      // An alias or a deployment name works without being listed.
      if (model && (isCurrent || entry.api === "command") && !ids.includes(model)) ids.push(model);
      return ids.sort().map((id) => ({ provider: entry.name, id, current: isCurrent && id === model }));
    } catch (error) {
      if (!(error instanceof YoError) || error.code === "interrupted") throw error;
      if (isSetUp(entry)) failures.push({ provider: entry.name, error });
      else call.trace(`no Ollama: ${error.message}`);
      return [];
    }
  }

  const models = (await Promise.all(entries.map(modelsOf))).flat();
  if (chosen || only || models.some(({ current }) => current)) return { models, failures };
  chosen = await providerWithLocalKey(config, call);
  const others = models.filter(({ provider }) => provider !== chosen?.name);
  return { models: chosen ? [...(await modelsOf(chosen)), ...others] : models, failures };
}
