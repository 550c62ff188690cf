import { messageOf, YoError } from "../../system/errors.ts";
import type { Env } from "../../system/host.ts";
import type { ProviderEntry } from "../catalog.ts";
import type { CallOptions, Key } from "../types.ts";

const KEYCHAIN = "the keychain";

/** The variables that may hold this provider's key. */
export function keyVariables({ preset, settings }: ProviderEntry): readonly string[] {
  return settings.api_key_env ? [settings.api_key_env] : (preset?.keyVariables ?? []);
}

function keyInEnvironment(entry: ProviderEntry, env: Env): Key | undefined {
  const source = keyVariables(entry).find((name) => env[name]?.trim());
  return source ? { source, value: env[source] ?? "" } : undefined;
}

/** Where the key would come from. A provider's own settings come first: a preset's variable may be for another server. */
export function keySource(entry: ProviderEntry, env: Env): string | undefined {
  const { name, settings } = entry;
  const variable = keyInEnvironment(entry, env)?.source;
  if (settings.api_key_env && variable) return variable;
  if (settings.api_key_cmd) return `providers.${name}.api_key_cmd`;
  if (settings.api_key) return `providers.${name}.api_key`;
  return settings.api_key_keychain ? KEYCHAIN : variable;
}

/** Whether a key is at hand, without running anything. */
export function hasKey(entry: ProviderEntry, env: Env): boolean {
  return keySource(entry, env) !== undefined;
}

async function keyFromCommand(line: string, source: string, call: CallOptions): Promise<Key> {
  const { runKeyCommand } = await import("./key-command.ts");
  const run = (): Promise<string> => runKeyCommand(line, source, call.env, call.signal);
  return { source, value: await (call.withTerminal?.(run) ?? run()) };
}

async function keyFromKeychain(item: string, entry: ProviderEntry, call: CallOptions): Promise<Key> {
  const { readSecret } = await import("./keychain.ts");
  try {
    const value = await readSecret(item, call);
    if (value) return { source: KEYCHAIN, value };
    const hint = `Unlock it, or save the key again: yo setup -p ${entry.name}`;
    throw new YoError("config", `The keychain gave no key for ${entry.name}.`, hint);
  } catch (error) {
    // Over SSH the keychain is often out of reach, and the usual variable is the way round.
    const spare = entry.settings.base_url ? undefined : keyInEnvironment(entry, call.env);
    if (!spare || call.signal.aborted) throw error;
    call.trace(messageOf(error));
    return spare;
  }
}

/** Whether a key is expected, so that `./.env` is worth reading. */
export function expectsKey({ api, preset, settings }: ProviderEntry): boolean {
  return api !== "command" && Boolean(settings.api_key_env || (preset && !preset.local && !settings.headers));
}

async function findKey(entry: ProviderEntry, call: CallOptions): Promise<Key | undefined> {
  const { api_key, api_key_cmd, api_key_keychain } = entry.settings;
  const source = keySource(entry, call.env);
  if (!source) return expectsKey(entry) ? call.localKey?.(keyVariables(entry)) : undefined;
  const fromEnv = keyInEnvironment(entry, call.env);
  if (source === fromEnv?.source) return fromEnv;
  if (api_key_cmd) return keyFromCommand(api_key_cmd, source, call);
  return api_key ? { source, value: api_key } : keyFromKeychain(api_key_keychain ?? "", entry, call);
}

export async function loadKey(entry: ProviderEntry, call: CallOptions): Promise<Key | undefined> {
  const key = await findKey(entry, call);
  if (!key) return undefined;
  const value = key.value.trim();
  if (!/^[ -~]+$/.test(value)) {
    const hint = "Copy the key again, without line breaks or curly quotes.";
    throw new YoError("config", `The key in ${key.source} holds a character that no key has.`, hint);
  }
  return { source: key.source, value };
}
