import type { Api, Config, ProviderSettings } from "../config/types.ts";
import { YoError } from "../system/errors.ts";
import type { Env } from "../system/host.ts";
import { nearest } from "../system/suggest.ts";
import { azureBaseUrl, azureDeployment, isCopiedFromAzure } from "./clouds.ts";
import { PRESETS, type Preset } from "./presets.ts";

/** A provider as the presets and the config describe it, before any key is fetched. */
export interface ProviderEntry {
  name: string;
  api: Api;
  preset?: Preset;
  settings: ProviderSettings;
}

export function providerNames(config: Config): string[] {
  return [...new Set([...PRESETS.keys(), ...config.providers.keys()])];
}

/** `blame` says whether the name was typed or stored. */
export function findProvider(name: string, config: Config, blame: "usage" | "config" = "usage"): ProviderEntry {
  const preset = PRESETS.get(name);
  const settings = config.providers.get(name);
  if (!preset && !settings) {
    const names = providerNames(config);
    const guess = nearest(name, names);
    const hint = `${guess ? `Did you mean ${guess}? ` : ""}The providers are: ${names.join(", ")}.`;
    throw new YoError(blame, `Unknown provider "${name}"${blame === "config" ? " in the config" : ""}.`, hint);
  }
  const api = settings?.api ?? preset?.api ?? (settings?.command ? "command" : "openai-chat");
  return { name, api, preset, settings: settings ?? {} };
}

/** The model to use when none is named: the deployment in Azure's address, or else the preset's own. */
export function defaultModel({ name, preset, settings }: ProviderEntry, env: Env): string | undefined {
  const address = settings.base_url ?? (name === "azure" ? env.AZURE_OPENAI_ENDPOINT : undefined);
  return azureDeployment(address ?? "") ?? preset?.model;
}

export function baseUrlOf({ name, api, preset, settings }: ProviderEntry, env: Env): string {
  const variable = preset?.urlVariable;
  const fromEnv = variable && env[variable.name]?.trim();
  const url = settings.base_url ?? (fromEnv ? (variable?.toBaseUrl?.(fromEnv) ?? fromEnv) : preset?.baseUrl);
  const setIt = `run: yo config set providers.${name}.base_url URL`;
  if (!url) {
    throw new YoError(
      "config",
      `${name} has no address.`,
      variable ? `Set ${variable.name}, or ${setIt}` : `To give it one, ${setIt}`,
    );
  }
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) {
    const source = settings.base_url ? `providers.${name}.base_url` : variable?.name;
    throw new YoError(
      "config",
      `${source} is not a valid URL.`,
      "Give an address that starts with http:// or https://.",
    );
  }
  if (api.startsWith("openai") && isCopiedFromAzure(url, name === "azure")) return azureBaseUrl(url);
  return url.replace(/\/+$/, "");
}
