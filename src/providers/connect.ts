import type { Api } from "../config/types.ts";
import { YoError } from "../system/errors.ts";
import type { Env } from "../system/host.ts";
import { baseUrlOf, type ProviderEntry } from "./catalog.ts";
import { servesResponses, vertexModelsPath } from "./clouds.ts";
import { expectsKey, hasKey, keyVariables, loadKey } from "./keys/keys.ts";
import { PRESETS } from "./presets.ts";
import type { CallOptions, Key, Provider, Quirks } from "./types.ts";

const DEFAULT_QUIRKS: Quirks = { capField: "max_tokens", asksForUsage: true, hasResponsesOnlyModels: false };
const KEY_HEADERS: Partial<Record<Api, string>> = { anthropic: "x-api-key", gemini: "x-goog-api-key" };
/** This machine or its own network, where a server is most often Ollama or llama.cpp. */
const PRIVATE_HOST = /^(?:(?:127|10|192\.168|172\.(?:1[6-9]|2\d|3[01]))\.[\d.]+|[^.]+|.*\.(?:local|lan|internal))$/;

/** Entra's tokens are JWTs, and Google's start with `ya29.`. No API key of theirs has either form. */
const ACCESS_TOKEN = /^(?:eyJ[\w-]*\.[\w-]+\.|ya29\.)/;

/**
 * Whether a secret goes in `Authorization`, although the provider has another header for API keys. Sources: the
 * clients of anthropics/anthropic-sdk-typescript, openai/openai-node (src/azure.ts) and googleapis/js-genai.
 */
function isBearerToken({ api, settings }: ProviderEntry, { source, value }: Key): boolean {
  if (api === "anthropic") return /^ANTHROPIC_AUTH_TOKEN\b/.test(source);
  const isFromTokenCommand =
    source.endsWith(".api_key_cmd") && /(?:get|print)-access-token/.test(settings.api_key_cmd ?? "");
  return isFromTokenCommand || ACCESS_TOKEN.test(value);
}

function keyHeader(entry: ProviderEntry, key: Key): Record<string, string> {
  const name = isBearerToken(entry, key) ? undefined : (entry.preset?.keyHeader ?? KEY_HEADERS[entry.api]);
  return name ? { [name]: key.value } : { authorization: `Bearer ${key.value}` };
}

/** A provider of the user's own that points at a known vendor has that vendor's quirks. */
function quirksOf({ preset, settings }: ProviderEntry, baseUrl: string): Quirks {
  const url = new URL(baseUrl);
  const { host, hostname } = url;
  const vendor =
    preset ??
    (host.endsWith(".azure.com")
      ? PRESETS.get("azure")
      : [...PRESETS.values()].find((known) => known.baseUrl?.split("/")[2] === host));
  // `OPENAI_BASE_URL` is a common way to reach such a server.
  const mayBeAnyServer = !vendor || vendor === PRESETS.get("openai");
  const compilesGrammar = mayBeAnyServer ? PRIVATE_HOST.test(hostname) : Boolean(vendor.local);
  return {
    ...DEFAULT_QUIRKS,
    compilesGrammar,
    ...vendor?.quirks,
    // `yo setup` writes `api` for every provider of the user's own, so only on a preset does it show a firm choice.
    ...(preset && settings.api && { hasResponsesOnlyModels: false }),
    prefersResponses: !settings.api && servesResponses(url),
    modelsPath: vertexModelsPath(url),
  };
}

/** The error for a provider that needs a key and has none. A preset pointed at another server may need none. */
export function missingKey(entry: ProviderEntry, env: Env): YoError | undefined {
  const { name, preset, settings } = entry;
  if (!expectsKey(entry) || hasKey(entry, env)) return undefined;
  if (!settings.api_key_env && baseUrlOf(entry, env) !== preset?.baseUrl) return undefined;
  const hint = `Set ${keyVariables(entry)[0]}, or run: yo setup -p ${name}`;
  return new YoError("config", `There is no API key for ${name}.`, hint);
}

/** Fetches the key, unless `given` one, and works out the address and headers. Sends nothing. */
export async function connect(entry: ProviderEntry, call: CallOptions, given?: Key): Promise<Provider> {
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
  const key = given ?? (await loadKey(entry, call));
  const problem = !key && missingKey(entry, call.env);
  if (problem) throw problem;
  const headers: Record<string, string> = key ? keyHeader(entry, key) : {};
  if (key) call.hide(key.value);
  for (const [header, value] of Object.entries(settings.headers ?? {})) {
    headers[header.toLowerCase()] = value;
    if (/auth|key|token|secret|cookie/i.test(header)) call.hide(value.replace(/^(Bearer|Basic) /i, ""));
  }
  const quirks = quirksOf(entry, baseUrl);
  return { name, api, baseUrl, headers, keySource: key?.source, extraBody: settings.extra_body, quirks };
}
