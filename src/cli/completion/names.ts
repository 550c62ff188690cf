// The names that Tab offers, from local files alone: no request is made and no key is fetched.
import { roleNames } from "../../ask/roles.ts";
import type { Completes } from "../../commands/spec.ts";
import { parseKey } from "../../config/keys.ts";
import { readConfigLeniently } from "../../config/read.ts";
import { settingAt } from "../../config/schema.ts";
import type { Config } from "../../config/types.ts";
import { findProvider, providerNames } from "../../providers/catalog.ts";
import { cachedModels } from "../../providers/model-cache.ts";
import { chosenModel, chosenProvider } from "../../providers/select.ts";
import type { Machine } from "../../system/paths.ts";
import type { Route } from "../route.ts";
import { settingKeys } from "./setting-keys.ts";

export interface Candidate {
  value: string;
  help?: string;
}

const plain = (values: readonly string[]): Candidate[] => values.map((value) => ({ value }));

/** A file that does not parse still leaves the presets and the built-in roles. */
function configOrNone(machine: Machine): Config {
  try {
    return readConfigLeniently(machine);
  } catch {
    return {
      history: true,
      cache: false,
      retries: 0,
      timeout: 0,
      providers: new Map(),
      aliases: new Map(),
      roles: new Map(),
    };
  }
}

/** Those of `provider`, or else of the default one. With no default, all that have been listed. */
function modelNames(provider: string | undefined, config: Config, machine: Machine): Candidate[] {
  const cached = cachedModels(machine);
  const entry = provider ? findProvider(provider, config) : chosenProvider(config, {}, machine.env);
  if (!entry) return [...cached].flatMap(([help, ids]) => ids.map((value) => ({ value, help })));
  const configured = chosenModel(entry, config, { provider }, {});
  return plain([...(cached.get(entry.name) ?? []), ...(configured ? [configured] : [])]);
}

function settingValues(key: string, config: Config, machine: Machine): Candidate[] {
  const path = parseKey(key);
  const setting = settingAt(path);
  if (setting?.key === "provider") return plain(providerNames(config));
  if (setting?.key === "model") return modelNames(config.provider, config, machine);
  if (setting?.key === "providers.*.model") return modelNames(path[1], config, machine);
  return plain(setting?.type.form === "boolean" ? ["true", "false"] : (setting?.type.choices ?? []));
}

function providerOnLine({ command, args, options }: Route): string | undefined {
  const at = command.arguments?.findIndex(({ completes }) => completes === "provider") ?? -1;
  return args[at] ?? options.findLast(({ name }) => name === "provider")?.value;
}

async function conversations(typed: string, machine: Machine): Promise<Candidate[]> {
  const { conversationRefs } = await import("../../history/read.ts");
  return conversationRefs(typed, machine).map(({ ref, title }) => ({ value: ref, help: title }));
}

export async function namesOf(
  completes: Exclude<Completes, "file" | "command">,
  found: Route,
  typed: string,
  machine: Machine,
): Promise<Candidate[]> {
  if (typeof completes !== "string") return plain(completes);
  const config = configOrNone(machine);
  switch (completes) {
    case "provider":
      return plain(providerNames(config));
    case "model":
      return [
        ...[...config.aliases].map(([value, { model }]) => ({ value, help: model })),
        ...modelNames(providerOnLine(found), config, machine),
      ];
    case "openai-model":
      return modelNames("openai", config, machine);
    case "role":
      return plain(roleNames(config));
    case "setting":
      return settingKeys(typed, config);
    case "setting-value":
      return found.args.length === 1 ? settingValues(found.args[0] ?? "", config, machine) : [];
    case "conversation":
      return conversations(typed, machine);
  }
}
