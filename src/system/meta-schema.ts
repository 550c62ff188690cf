import type { JsonRecord } from "./json.ts";

const each = (keywords: string, rule: JsonRecord): JsonRecord =>
  Object.fromEntries(keywords.split(" ").map((keyword) => [keyword, rule]));

/** One rule for a list, and another for anything else. */
const listOr = (list: JsonRecord, other: JsonRecord): JsonRecord => ({
  if: { not: { type: "array" } },
  else: list,
  allOf: [{ if: { type: "array" }, else: other }],
});

const SCHEMA = { $ref: "#" };
const SCHEMAS = { type: "array", minItems: 1, items: SCHEMA };
const NAMES = { type: "array", items: { type: "string" } };
const PATTERN = { type: "string", format: "regex" };
const TYPE = { enum: ["object", "array", "string", "number", "integer", "boolean", "null"] };

/** What a schema of draft 4 to 2020-12 may hold. The validator takes its schema on trust, and ships no such thing. */
export const META_SCHEMA = {
  type: ["object", "boolean"],
  properties: {
    ...each("$schema $id $ref $anchor title description format", { type: "string" }),
    ...each("not if then else contains propertyNames", SCHEMA),
    ...each("additionalProperties unevaluatedProperties additionalItems unevaluatedItems", SCHEMA),
    ...each("allOf anyOf oneOf prefixItems", SCHEMAS),
    ...each("properties $defs definitions dependentSchemas", { type: "object", additionalProperties: SCHEMA }),
    ...each("minLength maxLength minItems maxItems minContains maxContains minProperties maxProperties", {
      type: "integer",
      minimum: 0,
    }),
    ...each("minimum maximum", { type: "number" }),
    ...each("exclusiveMinimum exclusiveMaximum", { type: ["number", "boolean"] }),
    type: listOr({ minItems: 1, items: TYPE }, TYPE),
    items: listOr({ items: SCHEMA }, SCHEMA),
    required: NAMES,
    enum: { type: "array", minItems: 1 },
    const: {},
    pattern: PATTERN,
    patternProperties: { type: "object", propertyNames: PATTERN, additionalProperties: SCHEMA },
    dependentRequired: { type: "object", additionalProperties: NAMES },
    dependencies: { type: "object", additionalProperties: listOr(NAMES, SCHEMA) },
    multipleOf: { type: "number", exclusiveMinimum: 0 },
    uniqueItems: { type: "boolean" },
  },
};
