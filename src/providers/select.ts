import { basename } from "node:path";
import type { Config } from "../config/types.ts";
import { YoError } from "../system/errors.ts";
import type { Env } from "../system/host.ts";
import { defaultModel, findProvider, type ProviderEntry } from "./catalog.ts";
import { connect } from "./connect.ts";
import { expectsKey, hasKey, keyVariables } from "./keys/keys.ts";
import { PRESETS } from "./presets.ts";
import type { CallOptions } from "./types.ts";

export interface Selection {
  entry: ProviderEntry;
  model: string;
}

/** What `--provider` and `--model` asked for. */
export interface Wanted {
  provider?: string;
  model?: string;
}

/** Seconds to wait for an Ollama that nobody asked for. */
const PROBE_TIMEOUT = 2;

export const HOW_TO_ADD_A_MODEL =
  "To add a model, run `yo setup`. Or set OPENAI_API_KEY, ANTHROPIC_API_KEY or GEMINI_API_KEY, or start Ollama (https://ollama.com).";

/** The provider that is named or has a key, found without a request. */
export function chosenProvider(config: Config, wanted: Wanted, env: Env): ProviderEntry | undefined {
  if (wanted.provider) return findProvider(wanted.provider, config);
  // An alias's provider ranks with the place where the alias was named.
  const aliased = (model: string | undefined): string | undefined => config.aliases.get(model ?? "")?.provider;
  const ofAlias =
    aliased(wanted.model) ?? (env.YO_PROVIDER ? undefined : aliased(wanted.model || env.YO_MODEL || config.model));
  if (ofAlias) return findProvider(ofAlias, config, "config");
  if (env.YO_PROVIDER) return findProvider(env.YO_PROVIDER, config);
  if (config.provider) return findProvider(config.provider, config, "config");
  return [...PRESETS.keys()]
    .map((name) => findProvider(name, config))
    .find((entry) => entry.name !== "ollama" && entry.api !== "command" && hasKey(entry, env));
}

/** The model that is named or is the preset's default, found without a request. */
export function chosenModel(entry: ProviderEntry, config: Config, wanted: Wanted, env: Env): string | undefined {
  const owner = config.provider ?? (wanted.provider || env.YO_PROVIDER ? undefined : entry.name);
  const { model, command } = entry.settings;
  const fallback = entry.api === "command" ? basename(command?.[0] ?? entry.name) : defaultModel(entry, env);
  const isOwner = (config.aliases.get(config.model ?? "")?.provider ?? owner) === entry.name;
  const named = wanted.model || env.YO_MODEL || (isOwner && config.model) || model;
  return named ? (config.aliases.get(named)?.model ?? named) : fallback;
}

async function firstModel(entry: ProviderEntry, call: CallOptions): Promise<string | undefined> {
  const { listModels } = await import("./models.ts");
  return (await listModels(await connect(entry, call), call, 1))[0];
}

export async function runningOllama(config: Config, wanted: Wanted, call: CallOptions): Promise<Selection | undefined> {
  const entry = findProvider("ollama", config);
  if (entry.api === "command") return undefined;
  try {
    const first = await firstModel(entry, { ...call, timeout: Math.min(call.timeout, PROBE_TIMEOUT) });
    return first ? { entry, model: chosenModel(entry, config, wanted, call.env) ?? first } : undefined;
  } catch (error) {
    if (!(error instanceof YoError) || error.exitCode !== 1) throw error;
    call.trace(`no Ollama: ${error.message}`);
    return undefined;
  }
}

/** The last resort, when no request would be made otherwise: a hosted preset whose key is in `./.env`. */
export async function providerWithLocalKey(config: Config, call: CallOptions): Promise<ProviderEntry | undefined> {
  for (const [name, preset] of PRESETS) {
    const entry = findProvider(name, config);
    const hasAddress = entry.settings.base_url || preset.baseUrl || call.env[preset.urlVariable?.name ?? ""];
    if (!preset.local && hasAddress && expectsKey(entry) && (await call.localKey?.(keyVariables(entry)))) return entry;
  }
  return undefined;
}

/** The provider and model to use, or undefined when only the manuals are left. */
export async function selectModel(config: Config, wanted: Wanted, call: CallOptions): Promise<Selection | undefined> {
  const chosen = chosenProvider(config, wanted, call.env);
  const ollama = chosen ? undefined : await runningOllama(config, wanted, call);
  if (ollama) return ollama;
  const entry = chosen ?? (await providerWithLocalKey(config, call));
  if (!entry) return undefined;
  const model = chosenModel(entry, config, wanted, call.env) ?? (await firstModel(entry, call));
  if (model) return { entry, model };
  const hint =
    entry.api === "ollama" ? "Download one, for example: ollama pull gemma3" : "Load one there, or name one with -m.";
  throw new YoError("no_model", `${entry.name} has no chat model.`, hint);
}

/** Nothing is configured, no key is set and no Ollama is running. */
export class NoModel extends YoError {
  constructor() {
    super("no_model", "No model is set up.", HOW_TO_ADD_A_MODEL);
  }
}

export async function requireModel(config: Config, wanted: Wanted, call: CallOptions): Promise<Selection> {
  const selection = await selectModel(config, wanted, call);
  if (!selection) throw new NoModel();
  return selection;
}
