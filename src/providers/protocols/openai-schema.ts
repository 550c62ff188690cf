import { asRecord, asRecords, isRecord, type JsonRecord } from "../../system/json.ts";
import type { ChatRequest, Quirks } from "../types.ts";
import { grammarSchema } from "./grammar-schema.ts";

type Format = { type: "json_object" } | { type: "json_schema"; name: string; schema: JsonRecord; strict: boolean };

const PREDATES_SCHEMAS = /^gpt-(?:3|4(?:-|$))/;
/** At a local address, such a model is behind a gateway, and its vendor's rules still hold. */
const HOSTED_MODEL = /(?:^|[/.])(?:(?:chat)?gpt-(?!oss)|o\d(?:-|$)|claude-|gemini-|grok-)/i;
const REFUSED_AT_ROOT = ["anyOf", "oneOf", "allOf", "enum", "not"];
const STRICT_KEYWORDS = new Set([
  ...["$schema", "$ref", "$defs", "definitions", "title", "description", "type", "enum", "const", "anyOf"],
  ...["properties", "required", "additionalProperties", "items", "minItems", "maxItems"],
  ...["pattern", "format", "minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"],
]);
const STRICT_FORMAT = /^(?:date-time|time|date|duration|email|hostname|ipv4|ipv6|uuid)$/;
const STRICT_REF = /^#(?:\/(?:\$defs|definitions)\/[^/]+)?$/;
const STRICT_LIMITS = { depth: 10, properties: 5000, enumValues: 1000, enumCharacters: 15_000 };

interface Part {
  node: unknown;
  depth: number;
}

function* partsOf(node: unknown, depth = 0): Generator<Part> {
  yield { node, depth };
  const { properties, $defs, definitions, anyOf, items } = asRecord(node);
  const named = [properties, $defs, definitions].flatMap((map) => Object.values(asRecord(map)));
  for (const child of items === undefined ? named : [...named, items]) yield* partsOf(child, depth + 1);
  for (const choice of asRecords(anyOf)) yield* partsOf(choice, depth);
}

const hasType = (node: JsonRecord, type: string): boolean => [node.type].flat().includes(type);
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** What OpenAI asks of a schema even outside strict mode. */
function isAccepted(schema: JsonRecord): boolean {
  if (!schema.properties || REFUSED_AT_ROOT.some((keyword) => keyword in schema)) return false;
  return [...partsOf(schema)].every(({ node }) => !hasType(asRecord(node), "array") || isRecord(asRecord(node).items));
}

/** Azure's Responses API refuses an object that lists no properties, at any depth. */
function listsAllProperties(schema: JsonRecord): boolean {
  return [...partsOf(schema)].every(({ node }) => !hasType(asRecord(node), "object") || asRecord(node).properties);
}

function isStrictPart({ node, depth }: Part): boolean {
  if (!isRecord(node) || depth > STRICT_LIMITS.depth) return false;
  const keywords = Object.keys(node);
  if (!keywords.every((keyword) => STRICT_KEYWORDS.has(keyword))) return false;
  if (node.$ref) return keywords.length === 1 && STRICT_REF.test(String(node.$ref));
  if (!node.type && !node.anyOf) return false;
  if (node.format && !STRICT_FORMAT.test(String(node.format))) return false;
  if (/\(\?<?[=!]|\\[1-9pP]/.test(String(node.pattern))) return false;
  if (!hasType(node, "object")) return true;
  const names = Object.keys(asRecord(node.properties));
  const required = new Set(listOf(node.required));
  const requiresAll = names.length === required.size && names.every((name) => required.has(name));
  return isRecord(node.properties) && node.additionalProperties === false && requiresAll;
}

function isStrict(schema: JsonRecord): boolean {
  const parts = [...partsOf(schema)];
  const enumValues = parts.flatMap(({ node }) => listOf(asRecord(node).enum));
  const isSmall = parts.length <= STRICT_LIMITS.properties && enumValues.length <= STRICT_LIMITS.enumValues;
  return isSmall && enumValues.join("").length <= STRICT_LIMITS.enumCharacters && parts.every(isStrictPart);
}

const usesGrammar = ({ model }: ChatRequest, quirks: Quirks): boolean =>
  Boolean(quirks.compilesGrammar) && !HOSTED_MODEL.test(model);

/** The strongest format that will not be refused. OpenAI's yield only objects, so there any other root gets none. */
export function answerFormat(request: ChatRequest, quirks: Quirks): Format | undefined {
  const { schema, model } = request;
  if (schema && usesGrammar(request, quirks)) {
    const simpler = grammarSchema(schema);
    return { type: "json_schema", name: "answer", schema: simpler, strict: isStrict(simpler) };
  }
  if (schema?.type !== "object" || PREDATES_SCHEMAS.test(model)) return undefined;
  if (quirks.jsonObjectModels?.test(model) || !isAccepted(schema)) return { type: "json_object" };
  return { type: "json_schema", name: "answer", schema, strict: isStrict(schema) };
}

/** The fields that carry a schema to the Responses API. */
export function responsesFormatFields(request: ChatRequest, quirks: Quirks): JsonRecord {
  const format = answerFormat(request, quirks);
  // `json_object` here needs the word JSON in the input, and the instructions do not count.
  if (format?.type !== "json_schema") return {};
  if (!usesGrammar(request, quirks)) return listsAllProperties(format.schema) ? { text: { format } } : {};
  // llama-server (b9222) ignores `text.format`, but hands the other fields on to its chat route. Ollama does the reverse.
  const { type, ...json_schema } = format;
  return { text: { format }, response_format: { type, json_schema } };
}
