// Whether an Ollama model chats. Its list does not always say, so each model is asked about once and remembered.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { writeFileAtomic } from "../../system/atomic-file.ts";
import { asRecord, asString, type JsonRecord, parseJson } from "../../system/json.ts";
import { cacheFolder } from "../../system/paths.ts";
import type { CallOptions, Provider } from "../types.ts";

function remembered(file: string): JsonRecord {
  try {
    return asRecord(parseJson(readFileSync(file, "utf8")));
  } catch {
    return {};
  }
}

/** Gives a test for the entries of a list of models. A model of which nothing is known passes. */
export function chatTest(provider: Provider, call: CallOptions): (id: string, entry: JsonRecord) => Promise<boolean> {
  const file = join(cacheFolder({ env: call.env, platform: process.platform }), "ollama-models.json");
  const known = remembered(file);
  let isSilent = false;
  return async (id, entry) => {
    // Both change when a name is given to another model. The list under /v1 has no digest.
    const key = asString(entry.digest) ?? `${id} ${String(entry.created)}`;
    if (Array.isArray(entry.capabilities)) return true;
    if (typeof known[key] === "boolean") return known[key];
    if (isSilent) return true;
    const { ollamaModel } = await import("./server.ts");
    const capabilities = (await ollamaModel(provider, id, call))?.capabilities;
    isSilent = !capabilities;
    if (!capabilities) return true;
    const chats = capabilities.includes("completion");
    known[key] = chats;
    try {
      writeFileAtomic(file, JSON.stringify(known), 0o600);
    } catch {
      // A full or read-only disk costs only the same request next time.
    }
    return chats;
  };
}
