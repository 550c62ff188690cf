import type { JsonRecord } from "../../system/json.ts";

/** A schema in the form that a server built on llama.cpp can turn into a grammar. */
export function grammarSchema(schema: JsonRecord): JsonRecord {
  return schema;
}
