// The model names that providers last listed, so that Tab can offer them without a request.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { writeFileAtomic } from "../system/atomic-file.ts";
import { decodeText } from "../system/decode.ts";
import { isRecord } from "../system/json.ts";
import { cacheFolder, type Machine } from "../system/paths.ts";

const cacheFile = (machine: Machine): string => join(cacheFolder(machine), "models.json");

const isName = (id: unknown): id is string => typeof id === "string" && /^\P{Cc}+$/u.test(id);

/** By provider. A missing or damaged file holds none. */
export function cachedModels(machine: Machine): Map<string, string[]> {
  try {
    const stored: unknown = JSON.parse(decodeText(readFileSync(cacheFile(machine))));
    const lists = Object.entries(isRecord(stored) ? stored : {});
    return new Map(lists.map(([provider, ids]) => [provider, Array.isArray(ids) ? ids.filter(isName) : []]));
  } catch {
    return new Map();
  }
}

/** Replaces the names of the providers in `models`, and keeps those of the others. */
export function cacheModels(models: readonly { provider: string; id: string }[], machine: Machine): void {
  if (models.length === 0) return;
  const lists = cachedModels(machine);
  for (const [provider, listed] of Map.groupBy(models, (model) => model.provider)) {
    const ids = listed.map(({ id }) => id);
    lists.set(provider, ids);
  }
  try {
    writeFileAtomic(cacheFile(machine), JSON.stringify(Object.fromEntries(lists)), 0o600);
  } catch {
    // A full or read-only disk costs only the completions.
  }
}
