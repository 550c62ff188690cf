import { editConfig } from "../config/edit.ts";
import { readConfig } from "../config/read.ts";
import type { Config } from "../config/types.ts";
import { findProvider } from "../providers/catalog.ts";
import { missingKey } from "../providers/connect.ts";
import { PRESETS } from "../providers/presets.ts";
import { chosenModel } from "../providers/select.ts";
import type { Host } from "../system/host.ts";
import type { Reporter } from "../terminal/reporter.ts";
import { sanitize } from "../terminal/sanitize.ts";
import { checkOpenAiModel } from "./openai-model.ts";

/** An alias may stand alone, in place of a provider's name. A provider that is named beats the alias's own, as `-p` does. */
function resolveAlias(name: string, model: string | undefined, config: Config): { provider: string; named?: string } {
  if (model) {
    const alias = config.aliases.get(model);
    return { provider: name, named: alias?.provider && alias.provider !== name ? alias.model : model };
  }
  const alias = PRESETS.has(name) || config.providers.has(name) ? undefined : config.aliases.get(name);
  const provider = alias && (alias.provider ?? config.provider);
  return provider ? { provider, named: name } : { provider: name };
}

/** Stores the default provider and model. The old provider's model does not carry over to a new one. */
export async function changeDefault(
  name: string,
  modelName: string | undefined,
  host: Host,
  reporter: Reporter,
): Promise<void> {
  const config = readConfig(host, (text) => reporter.warn(text));
  const { provider, named } = resolveAlias(name, modelName, config);
  const entry = findProvider(provider, config);
  if (modelName) checkOpenAiModel(modelName, entry, config, host);
  const keyProblem = missingKey(entry, host.env);
  const owner = config.aliases.get(config.model ?? "")?.provider ?? config.provider;
  const stored = named ?? (owner === provider ? config.model : undefined);
  await editConfig(host, [
    [["provider"], provider],
    [["model"], stored],
  ]);
  const model = chosenModel(entry, { ...config, provider, model: stored }, {}, {}) ?? null;
  reporter.result({ provider, model }, sanitize(`Now using ${provider} ${model ?? "with its first chat model"}`));
  if (keyProblem) reporter.warn(`${keyProblem.message} ${keyProblem.hint}`);
  for (const name of ["YO_PROVIDER", "YO_MODEL"]) {
    if (host.env[name]) reporter.warn(`${name} is set, and overrides the config until you unset it.`);
  }
}
