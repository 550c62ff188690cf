import { type Change, editConfig } from "../config/edit.ts";
import type { Config, ProviderSettings } from "../config/types.ts";
import type { Context } from "../context.ts";
import { baseUrlOf } from "../providers/catalog.ts";
import { readSecret, writeSecret } from "../providers/keys/keychain.ts";
import type { CallOptions } from "../providers/types.ts";
import { interrupted, messageOf } from "../system/errors.ts";
import type { Choice } from "./choice.ts";

export type KeyStore = "keychain" | "config";

interface Stored {
  item: string;
  /** What the item held before. */
  previous: string | null;
}

/** Nothing comes back when no keychain keeps the key. */
async function storeInKeychain(call: CallOptions, { entry }: Choice, key: string): Promise<Stored | undefined> {
  // With the host in the name, two config files that use one name for different servers do not share a key.
  const item = `${entry.name}@${new URL(baseUrlOf(entry, call.env)).host}`;
  try {
    const previous = await readSecret(item, call);
    await writeSecret(item, key, call);
    return (await readSecret(item, call)) === key ? { item, previous } : undefined;
  } catch (error) {
    if (call.signal.aborted) throw interrupted();
    call.trace(messageOf(error));
    return undefined;
  }
}

function changesFor({ entry, key, model }: Choice, item: string | undefined, config: Config): Change[] {
  const { name, settings } = entry;
  const wanted: ProviderSettings = { api: settings.api, base_url: settings.base_url };
  // The model is kept with the provider too, for -p, once the provider has a table of its own.
  if (model && (key || settings.base_url || settings.model)) wanted.model = model;
  if (key) {
    // Every older source goes, since each of them would come before the new key.
    const replaced = { api_key_env: undefined, api_key_cmd: undefined };
    Object.assign(wanted, replaced, { api_key: item ? undefined : key, api_key_keychain: item });
  }
  const old: Record<string, unknown> = { ...config.providers.get(name) };
  const own = Object.entries(wanted).filter(([field, value]) => value !== old[field]);
  return [
    [["provider"], name],
    [["model"], model],
    ...own.map(([field, value]): Change => [["providers", name, field], value]),
  ];
}

/** Saves all of the choice or none of it, and says where a new key went. */
export async function saveChoice(
  choice: Choice,
  mayUseKeychain: boolean,
  { host, config }: Context,
  call: CallOptions,
): Promise<KeyStore | null> {
  const { entry, key } = choice;
  const stored = key && mayUseKeychain ? await storeInKeychain(call, choice, key) : undefined;
  try {
    await editConfig(host, changesFor(choice, stored?.item, config));
  } catch (error) {
    if (stored) await writeSecret(stored.item, stored.previous, call).catch((cause) => call.trace(messageOf(cause)));
    throw error;
  }
  const outdated = entry.settings.api_key_keychain;
  const isShared = [...config.providers].some(
    ([name, other]) => name !== entry.name && other.api_key_keychain === outdated,
  );
  if (stored && outdated && outdated !== stored.item && !isShared) {
    await writeSecret(outdated, null, call).catch((cause) => call.trace(messageOf(cause)));
  }
  if (!key) return null;
  return stored ? "keychain" : "config";
}
