import type { Api } from "../config/types.ts";
import { YoError } from "../system/errors.ts";
import type { Env } from "../system/host.ts";
import { baseUrlOf, type ProviderEntry } from "./catalog.ts";
import { hasKey, type Key, keyVariables, loadKey } from "./keys.ts";
import { PRESETS } from "./presets.ts";
import type { CallOptions, Provider, Quirks } from "./types.ts";

const DEFAULT_QUIRKS: Quirks = { capField: "max_tokens", asksForUsage: true, hasResponsesOnlyModels: false };
const KEY_HEADERS: Partial<Record<Api, string>> = { anthropic: "x-api-key", gemini: "x-goog-api-key" };

function keyHeader(entry: ProviderEntry, key: Key): Record<string, string> {
  const name = key.source === "ANTHROPIC_AUTH_TOKEN" ? undefined : (entry.preset?.keyHeader ?? KEY_HEADERS[entry.api]);
  return name ? { [name]: key.value } : { authorization: `Bearer ${key.value}` };
}

/** A provider of the user's own that points at a known vendor has that vendor's quirks. */
function quirksOf({ preset }: ProviderEntry, baseUrl: string): Quirks {
  const { host } = new URL(baseUrl);
  const vendor =
    preset ??
    (host.endsWith(".azure.com")
      ? PRESETS.get("azure")
      : [...PRESETS.values()].find((known) => known.baseUrl && new URL(known.baseUrl).host === host));
  return { ...DEFAULT_QUIRKS, ...vendor?.quirks };
}

/** The error for a provider that needs a key and has none. A preset pointed at another server may need none. */
export function missingKey(entry: ProviderEntry, env: Env): YoError | undefined {
  const { name, api, preset, settings } = entry;
  if (api === "command" || hasKey(entry, env)) return undefined;
  const isVendor = preset && !preset.local && !settings.headers && baseUrlOf(entry, env) === preset.baseUrl;
  if (!isVendor && !settings.api_key_env) return undefined;
  const hint = `Set ${keyVariables(entry)[0]}, or run: yo config set providers.${name}.api_key KEY`;
  return new YoError("config", `There is no API key for ${name}.`, hint);
}

/** Fetches the key and works out the address and headers. Sends nothing. */
export async function connect(entry: ProviderEntry, call: CallOptions): Promise<Provider> {
  const { name, api, settings } = entry;
  if (api === "command") {
    if (settings.command?.length)
      return { name, api, command: settings.command, baseUrl: "", headers: {}, quirks: DEFAULT_QUIRKS };
    throw new YoError(
      "config",
      `providers.${name}.command is missing.`,
      'Add a line such as: command = ["my-agent", "--print"]',
    );
  }
  const baseUrl = baseUrlOf(entry, call.env);
  const problem = missingKey(entry, call.env);
  if (problem) throw problem;
  const key = await loadKey(entry, call);
  const headers: Record<string, string> = key ? keyHeader(entry, key) : {};
  if (key) call.hide(key.value);
  for (const [header, value] of Object.entries(settings.headers ?? {})) {
    headers[header.toLowerCase()] = value;
    if (/auth|key|token|secret|cookie/i.test(header)) call.hide(value.replace(/^(Bearer|Basic) /i, ""));
  }
  return { name, api, baseUrl, headers, keySource: key?.source, quirks: quirksOf(entry, baseUrl) };
}
