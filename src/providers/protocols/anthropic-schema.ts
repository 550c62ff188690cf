import { asRecord, isRecord, type JsonRecord } from "../../system/json.ts";
import type { ChatRequest } from "../types.ts";
import { narrowSchema, pick } from "./narrow-schema.ts";

// Source of these rules: https://platform.claude.com/docs/en/build-with-claude/structured-outputs#json-schema-limitations
/** Structured output came with the 4.5 models. */
const PREDATES_SCHEMAS = /claude-(?:3|[a-z]+-4(?:[-.][01](?!\d)|-\d{8}|$))/;
/** Anything else is a 400. So are some patterns, and therefore none is sent. */
const KEYWORDS = ["title", "description", "type", "enum", "const", "properties", "required", "items"];
const FORMATS = /^(?:date-time|time|date|duration|email|hostname|uri|ipv4|ipv6|uuid)$/;
/**
 * Optional properties and unions, together. The documented limits are 24 and 16, but one schema at either limit is
 * refused as "too complex". The true limit is not published; each about doubles the grammar, so this stays well below.
 * Source: 0xPlaygrounds/rig, tests/cassettes/anthropic/strict_schema_limits/.
 */
const MOST_BRANCHES = 12;

function narrowPart(part: JsonRecord): JsonRecord | undefined {
  if (part.anyOf) return part.properties || part.items ? undefined : pick(part, ["title", "description", "anyOf"]);
  const values = Array.isArray(part.enum) ? part.enum : "const" in part ? [part.const] : [];
  if (values.some((value) => typeof value === "object" && value !== null)) return undefined;
  if ((!part.type && values.length === 0) || part.prefixItems) return undefined;
  const kept = pick(part, KEYWORDS);
  // Values beside a list of types are refused, and they say all that the list would.
  if (values.length > 0 && Array.isArray(part.type)) return pick(kept, ["title", "description", "enum", "const"]);
  if (FORMATS.test(String(part.format))) kept.format = part.format;
  if (part.minItems) kept.minItems = 1;
  if (![part.type].flat().includes("object")) return kept;
  // Every object must be closed, which would leave one that has free keys always empty.
  const hasFreeKeys = isRecord(part.additionalProperties) || Object.keys(asRecord(part.properties)).length === 0;
  return hasFreeKeys ? undefined : { ...kept, additionalProperties: false };
}

/** The value of `output_config.format`, when the model and the schema allow one. */
export function answerFormat({ schema: whole, model }: ChatRequest): JsonRecord | undefined {
  if (!whole || PREDATES_SCHEMAS.test(model)) return undefined;
  let branches = 0;
  const schema = narrowSchema(whole, (part) => {
    branches +=
      Object.keys(asRecord(part.properties)).length - (Array.isArray(part.required) ? part.required.length : 0);
    if (part.anyOf || Array.isArray(part.type)) branches++;
    return narrowPart(part);
  });
  return schema && branches <= MOST_BRANCHES ? { type: "json_schema", schema } : undefined;
}
