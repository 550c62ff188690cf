import type { Api } from "../config/types.ts";
import { type Context, withCalls } from "../context.ts";
import { findProvider, type ProviderEntry, providerNames } from "../providers/catalog.ts";
import { keySource } from "../providers/keys/keys.ts";
import { runningOllama } from "../providers/select.ts";
import { addressProblem, entryFor, nameProblem, type SetupOptions, UNNAMED_SERVER } from "./choice.ts";
import { askText, type Item, pick, tell } from "./prompts.ts";

/** No provider can have this name. */
const OWN_SERVER = "\0";
const PROTOCOLS: readonly (Item & { value: Api })[] = [
  { value: "openai-chat", label: "OpenAI Chat Completions", hint: "what most servers speak" },
  { value: "openai-responses", label: "OpenAI Responses" },
  { value: "anthropic", label: "Anthropic Messages" },
  { value: "gemini", label: "Gemini" },
  { value: "ollama", label: "Ollama" },
];

export function askAddress({ api }: Pick<ProviderEntry, "api">, initial?: string): Promise<string> {
  const example = `https://llm.example.com${api.startsWith("openai") ? "/v1" : ""}`;
  return askText(`Address, such as ${example}`, addressProblem, initial);
}

async function describeOwnServer({ config }: Context, options: SetupOptions): Promise<ProviderEntry> {
  const picked = options.api ?? (await pick("Which API does it speak?", PROTOCOLS));
  const api = PROTOCOLS.find(({ value }) => value === picked)?.value ?? "openai-chat";
  const url = options["base-url"] ?? (await askAddress({ api }));
  const taken = providerNames(config);
  const name = await askText(
    "A name for it",
    (text) => (taken.includes(text) ? "A provider has that name already." : nameProblem(text)),
    taken.includes(UNNAMED_SERVER) ? "" : UNNAMED_SERVER,
  );
  return entryFor(name, { api, "base-url": url }, config);
}

/** What this machine already has, by provider. */
async function lookAround(context: Context): Promise<Map<string, string>> {
  const { config, host } = context;
  const ollama = await withCalls(context, (call) => runningOllama(config, {}, call));
  const found = new Map<string, string>();
  for (const name of providerNames(config)) {
    const source = keySource(findProvider(name, config), host.env);
    if (name === ollama?.entry.name) found.set(name, "running");
    else if (source) found.set(name, `key in ${source}`);
    else if (config.providers.has(name) || config.provider === name) found.set(name, "in the config");
  }
  return found;
}

export async function pickProvider(context: Context, options: SetupOptions): Promise<ProviderEntry> {
  const { config } = context;
  if (options.provider !== undefined) return entryFor(options.provider, options, config);
  if (options["base-url"] !== undefined) return describeOwnServer(context, options);
  const found = await lookAround(context);
  const lines = [...found].map(([name, what]) => `Found ${name}: ${what}`);
  tell("info", lines.join("\n") || "Found no API key, and no running Ollama with a chat model.");
  const items = [...new Set([...found.keys(), ...providerNames(config)])].map((value) => ({
    value,
    hint: found.get(value),
  }));
  const own = { value: OWN_SERVER, label: "another server (custom, OpenAI-compatible or other)" };
  const current = config.provider && found.has(config.provider) ? config.provider : undefined;
  const name = await pick("Which provider?", [...items, own], current);
  return name === OWN_SERVER ? describeOwnServer(context, options) : entryFor(name, options, config);
}
