import { asRecord, asRecords, isRecord, type JsonRecord } from "../../system/json.ts";
import { grammarPattern, MOST_REPEATS } from "../protocols/grammar-pattern.ts";
import { resolveReference } from "../protocols/narrow-schema.ts";
import type { Quirks, ToolDefinition } from "../types.ts";

const NAMED_SCHEMAS = ["properties", "$defs", "definitions"];
const INNER_SCHEMAS = ["items", "prefixItems", "anyOf", "oneOf", "allOf", "additionalProperties"];
const COUNTS = ["minLength", "maxLength", "minItems", "maxItems"];

/**
 * Loosens what would make a server refuse the whole request: Ollama and llama-server take no `true` for a schema,
 * OpenAI no array without `items`, and a grammar only some patterns and counts.
 */
function loosened(node: unknown, root: JsonRecord, quirks: Quirks): JsonRecord {
  const inner = (child: unknown): JsonRecord => loosened(child, root, quirks);
  const part = { ...asRecord(node) };
  for (const keyword of NAMED_SCHEMAS.filter((name) => name in part)) {
    const entries = Object.entries(asRecord(part[keyword])).filter(([, child]) => child !== false);
    part[keyword] = Object.fromEntries(entries.map(([name, child]) => [name, inner(child)]));
  }
  for (const keyword of INNER_SCHEMAS) {
    const child = part[keyword];
    if (Array.isArray(child)) part[keyword] = child.map(inner);
    else if (isRecord(child)) part[keyword] = inner(child);
  }
  if ([part.type].flat().includes("array") && typeof part.items !== "object") part.items = {};
  if (!Array.isArray(part.required)) delete part.required;
  if (!isRecord(resolveReference(part.$ref, root))) delete part.$ref;
  if (!quirks.compilesGrammar) return part;
  for (const keyword of COUNTS) if (Number(part[keyword]) > MOST_REPEATS) delete part[keyword];
  return { ...part, pattern: grammarPattern(part.pattern) };
}

/**
 * A tool's schema as a plain object with properties. Anthropic and OpenAI refuse a choice at the top
 * (https://github.com/kenn-io/kata/issues/365), so its branches' properties are offered together.
 */
export function inputSchema({ inputSchema: given }: ToolDefinition, quirks: Quirks): JsonRecord {
  const { oneOf, anyOf, allOf, not: _not, enum: _enum, $schema: _dialect, ...schema } = loosened(given, given, quirks);
  const branches = [...[oneOf, anyOf, allOf].flatMap(asRecords), schema];
  const required = [schema, ...asRecords(allOf)].flatMap((part) => (Array.isArray(part.required) ? part.required : []));
  return {
    ...schema,
    type: "object",
    properties: Object.fromEntries(branches.flatMap(({ properties }) => Object.entries(asRecord(properties)))),
    required: required.length > 0 ? [...new Set(required)] : undefined,
  };
}

/** A tool as OpenAI describes one. Ollama does the same. */
export function functionOf(tool: ToolDefinition, quirks: Quirks): JsonRecord {
  return { name: tool.name, description: tool.description, parameters: inputSchema(tool, quirks) };
}
