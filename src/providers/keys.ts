import { YoError } from "../system/errors.ts";
import type { Env } from "../system/host.ts";
import type { ProviderEntry } from "./catalog.ts";
import type { CallOptions } from "./types.ts";

export interface Key {
  value: string;
  /** The variable or setting that it came from. */
  source: string;
}

/** The variables that may hold this provider's key. */
export function keyVariables({ preset, settings }: ProviderEntry): readonly string[] {
  return settings.api_key_env ? [settings.api_key_env] : (preset?.keyVariables ?? []);
}

function keyInEnvironment(entry: ProviderEntry, env: Env): Key | undefined {
  const source = keyVariables(entry).find((name) => env[name]?.trim());
  return source ? { source, value: env[source] ?? "" } : undefined;
}

/** Whether a key is at hand, without running anything. */
export function hasKey(entry: ProviderEntry, env: Env): boolean {
  return Boolean(entry.settings.api_key || entry.settings.api_key_cmd || keyInEnvironment(entry, env));
}

async function keyFromCommand(line: string, source: string, { env, signal }: CallOptions): Promise<Key> {
  const { runKeyCommand } = await import("./key-command.ts");
  return { source, value: await runKeyCommand(line, source, env, signal) };
}

/** A provider's own settings come before its preset's variables, which may hold a key meant for another server. */
async function findKey(entry: ProviderEntry, call: CallOptions): Promise<Key | undefined> {
  const { api_key, api_key_cmd, api_key_env } = entry.settings;
  const fromEnv = keyInEnvironment(entry, call.env);
  if (api_key_env && fromEnv) return fromEnv;
  if (api_key_cmd) return keyFromCommand(api_key_cmd, `providers.${entry.name}.api_key_cmd`, call);
  return api_key ? { source: `providers.${entry.name}.api_key`, value: api_key } : fromEnv;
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
