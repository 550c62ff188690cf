// Makes what a server lists into something that every provider takes.
import { dereference, validate } from "@cfworker/json-schema";
import { asRecord, asRecords, isRecord, type JsonRecord } from "../../system/json.ts";
import { META_SCHEMA } from "../../system/meta-schema.ts";

const LONGEST_NAME = 64;
const LONGEST_DESCRIPTION = 2000;
const LONGEST_SCHEMA = 32_000;

/** `SERVER__TOOL` in letters, digits, `_` and `-`. Gemini also wants a letter or `_` first. Adds it to `taken`. */
export function uniqueName(server: string, tool: string, taken: Set<string>): string {
  const plain = `${server}__${tool}`.replace(/[^\w-]/g, "_").replace(/^(?=[\d-])/, "_");
  let name = plain.slice(0, LONGEST_NAME);
  for (let count = 2; taken.has(name); count++) name = `${plain.slice(0, LONGEST_NAME - `_${count}`.length)}_${count}`;
  taken.add(name);
  return name;
}

/** It is cleaned before it is cut, since half a key could not be found and hidden. */
export function descriptionOf({ description, title, name }: JsonRecord, clean: (text: string) => string): string {
  const text = clean(String([description, title].find((value) => typeof value === "string" && value.trim()) ?? name));
  return (text.length > LONGEST_DESCRIPTION ? `${text.slice(0, LONGEST_DESCRIPTION)}…` : text).toWellFormed();
}

const requiredBy = ({ required }: JsonRecord): unknown[] => (Array.isArray(required) ? required : []);

/**
 * Anthropic and OpenAI refuse a choice at the top (kenn-io/kata#365), so the branches' properties are joined.
 * That lets more through, and the server still checks its own input.
 */
function flatten(schema: JsonRecord, root: JsonRecord, depth = 0): JsonRecord {
  if (depth > 16) throw new Error("a $ref leads only back to itself");
  const { $schema, $ref, allOf, anyOf, oneOf, not, enum: _, if: _if, then, else: _else, ...rest } = schema;
  const keys = typeof $ref === "string" ? $ref.split("/").slice(1) : undefined;
  const target = keys?.reduce((part: unknown, key) => asRecord(part)[decodeURIComponent(key)], root);
  const branches = (list: unknown): JsonRecord[] => asRecords(list).map((part) => flatten(part, root, depth + 1));
  const [all, any] = [branches([target, allOf].flat()), branches([anyOf, oneOf].flat())];
  const forms = new Map<string, Map<string, unknown>>();
  for (const part of [...all, ...any]) {
    for (const [key, form] of Object.entries(asRecord(part.properties))) {
      forms.set(key, (forms.get(key) ?? new Map()).set(JSON.stringify(form), form));
    }
  }
  const joined = [...forms].map(([key, found]) => {
    const choices = [...found.values()];
    return [key, choices.length > 1 ? { anyOf: choices } : choices[0]];
  });
  const common = requiredBy(any[0] ?? {}).filter((key) => any.every((part) => requiredBy(part).includes(key)));
  const required = [...new Set([...[rest, ...all].flatMap(requiredBy), ...common])];
  const properties = { ...Object.fromEntries(joined), ...asRecord(rest.properties) };
  return { ...rest, type: "object", properties, ...(required.length > 0 && { required }) };
}

/** Throws the reason when the schema cannot be used. */
export function inputSchemaOf({ inputSchema: schema }: JsonRecord): JsonRecord {
  if (!isRecord(schema) || ![schema.type ?? "object"].flat().includes("object")) {
    throw new Error("its input is not an object");
  }
  if (JSON.stringify(schema).length > LONGEST_SCHEMA) throw new Error("its input schema is too long");
  const flat = flatten(schema, schema);
  if (!validate(flat, structuredClone(META_SCHEMA) as JsonRecord, "2020-12").valid)
    throw new Error("its input schema is not valid");
  const lookup = dereference(structuredClone(flat));
  const isLost = (part: unknown): boolean =>
    isRecord(part) && "$ref" in part && !(String(part.__absolute_ref__) in lookup);
  if (Object.values(lookup).some(isLost)) throw new Error("a $ref is not in its input schema");
  return flat;
}
