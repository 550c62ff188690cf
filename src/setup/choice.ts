// What the user has chosen so far. Nothing is written until it is complete.
import { APIS, type Config } from "../config/types.ts";
import { HTTP_URL } from "../config/value-types.ts";
import { baseUrlOf, findProvider, type ProviderEntry, providerNames } from "../providers/catalog.ts";
import { chosenModel } from "../providers/select.ts";
import { YoError } from "../system/errors.ts";
import type { Env } from "../system/host.ts";

export interface SetupOptions {
  provider?: string;
  model?: string;
  "base-url"?: string;
  api?: string;
  timeout?: number;
  "no-check": boolean;
  "no-keychain": boolean;
  "no-stdin": boolean;
}

export interface Choice {
  /** With the address and protocol to save. */
  entry: ProviderEntry;
  /** A new key. Without one, the provider's key stays where it is. */
  key?: string;
  model?: string;
  isChecked: boolean;
}

export const UNNAMED_SERVER = "custom";
export const LONGEST_KEY = 16 * 1024;

export function keyProblem(key: string): string | undefined {
  if (/^(?:export )?[A-Z_]+_(?:KEY|TOKEN)=|^["']/.test(key)) return "Give the key alone, with no name or quotes.";
  if (key.length > LONGEST_KEY || !/^[!-~]*$/.test(key)) return "A key is one word of ASCII characters.";
  return undefined;
}

export function addressProblem(url: string): string | undefined {
  return HTTP_URL.accepts(url) ? undefined : `The address must be ${HTTP_URL.expected}.`;
}

export function nameProblem(name: string): string | undefined {
  return /^[\p{L}\d][\p{L}\d._-]*$/u.test(name) ? undefined : "A name is letters, digits, dots and dashes.";
}

export function addressOf(entry: ProviderEntry, env: Env): string | undefined {
  const { preset, settings } = entry;
  const isKnown = settings.base_url || preset?.baseUrl || env[preset?.urlVariable?.name ?? ""]?.trim();
  return isKnown ? baseUrlOf(entry, env) : undefined;
}

export function withAddress(entry: ProviderEntry, url: string): ProviderEntry {
  return { ...entry, settings: { ...entry.settings, base_url: url } };
}

/** The provider called `name`, as the options change it. An address makes an unknown name a new provider. */
export function entryFor(name: string, options: Pick<SetupOptions, "base-url" | "api">, config: Config): ProviderEntry {
  const url = options["base-url"];
  const isNew = url !== undefined && !providerNames(config).includes(name);
  const problem = (url !== undefined && addressProblem(url)) || (isNew && nameProblem(name));
  if (problem)
    throw new YoError("usage", problem, "For example: yo setup -p work --base-url https://llm.example.com/v1");
  let entry: ProviderEntry = isNew
    ? { name, api: "openai-chat", settings: { api: "openai-chat" } }
    : findProvider(name, config);
  const api = APIS.find((known) => known === options.api);
  if (api) entry = { ...entry, api, settings: { ...entry.settings, api } };
  return url ? withAddress(entry, url) : entry;
}

/** The model in use or the preset's default, if the provider has it; else the first that it lists. */
export function suggestedModel(entry: ProviderEntry, config: Config, models: readonly string[]): string | undefined {
  const usual = chosenModel(entry, config, { provider: entry.name }, {});
  // Azure lists models, but is asked for deployments.
  if (entry.name === "azure") return usual;
  return models.find((id) => id === usual || id === `${usual}:latest`) ?? models[0] ?? usual;
}
