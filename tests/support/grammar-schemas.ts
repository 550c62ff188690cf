// Schemas that llama.cpp compiles wrongly or not at all as they are written.
const text = { type: "string" };
const digit = { type: "integer", minimum: 0, maximum: 9 };
const object = (properties, rest) => ({ type: "object", properties, required: Object.keys(properties), ...rest });
const field = (schema) => object({ value: schema });
const matching = (pattern) => field({ type: "string", pattern });
const many = (count, entry) => Object.fromEntries(Array.from({ length: count }, (_, at) => entry(at)));

/** The grammar can say all of each, so even random tokens must fit it. */
export const ENFORCED = {
  "a list": { type: "array", items: object({ id: digit }), minItems: 1, maxItems: 3 },
  "a choice of words": { enum: ["yes", "no"] },
  "a string": { type: "string", maxLength: 5 },
  "a number": digit,
  "a choice of objects": { oneOf: [object({ a: digit }), object({ b: digit })] },
  anything: {},
  digits: matching("^\\d{4}$"),
  "escapes in a class": matching("^[\\w.\\-]{2,5}@\\w{1,3}?\\.(?:com|org)\\/\\$$"),
  "nested repeats": matching("^(?<group>\\d{1,3}\\.){3}\\d{1,3}$"),
  "other scripts": matching("^é[\\u4e00-\\u9fa5]{2}$"),
  "a long string": field({ type: "string", maxLength: 5000 }),
  "a long list": field({ type: "array", items: digit, maxItems: 100_000 }),
  "the longest counts kept": object({
    a: { ...text, maxLength: 1000 },
    b: { type: "array", items: digit, maxItems: 1000 },
  }),
  "a list of anything": field({ type: "array", minItems: 2, maxItems: 2 }),
  "huge bounds": field({ type: "integer", minimum: -1e30, maximum: 1e30 }),
  "fractional bounds": field({ type: "integer", exclusiveMinimum: -3.5, maximum: -2.5 }),
  "draft 4 bounds": {
    $schema: "http://json-schema.org/draft-04/schema#",
    ...field({ type: "integer", minimum: 1, exclusiveMinimum: true, maximum: 2 }),
  },
  "only a description": field({ description: "Whatever fits" }),
  "true and false": object({ a: true }, { properties: { a: true, b: false } }),
  "a required name that is not listed": { type: "object", properties: { a: digit }, required: ["b"] },
  "a tuple": field({ type: "array", prefixItems: [digit, { const: "x" }], items: false }),
  "quotes and backslashes": object({ 'say "hi"': { enum: ["C:\\dir", 'a"b', "two\nlines"] } }),
  "names in other scripts": object({ größe: digit, 名前: digit, 住所: text }, { additionalProperties: digit }),
  "names of the grammar's rules": object(
    { root: digit, space: text, string: digit, "a-b": digit },
    { additionalProperties: digit },
  ),
  "a reference to the root": object({ id: digit }, { properties: { id: digit, next: { $ref: "#" } } }),
  "an escaped reference": object({ a: { $ref: "#/$defs/a~1b%20c" } }, { $defs: { "a/b c": digit } }),
  "a tree": {
    $ref: "#/definitions/node",
    definitions: {
      node: object({
        id: digit,
        below: { type: "array", maxItems: 1, items: { allOf: [{ $ref: "#/definitions/node" }] } },
      }),
    },
  },
  "allOf on a number": field({ allOf: [{ type: "integer" }, { minimum: 3 }, { maximum: 4 }] }),
  "choices beside properties": object({ id: digit }, { anyOf: [{ required: ["a"] }, { required: ["b"] }] }),
  "an unused definition": object({ id: digit }, { $defs: { other: { $ref: "#" } }, default: { $ref: 1 } }),
  "many optional names": { type: "object", properties: many(120, (at) => [`${at}_${"long_".repeat(8)}name`, digit]) },
  "many ranges": object(
    many(40, (at) => [`n${at}`, { type: "integer", minimum: 123456789 + at, maximum: 987654321 }]),
    { required: [] },
  ),
};

/** The grammar leaves part of each out, so random tokens make JSON that may not fit. */
export const LOOSENED = {
  "an unanchored pattern": matching("[a-z]+"),
  "a lookahead": matching("^(?=.*\\d)\\S{8,}$"),
  "a pattern that could match a quote": matching("^[^@]+@.+$"),
  "a repeat of nothing": matching("^(a*)*$"),
  "repeats that multiply": matching("^(a{1,100}b){1,100}$"),
  "an empty pattern": matching(""),
  "a great least length": field({ type: "string", minLength: 3000 }),
  "a property named $ref": object({ $ref: text }),
  "an anchor": object({ a: { $ref: "#digit" } }, { $defs: { digit: { $anchor: "digit", ...digit } } }),
  "a negation": field({ not: text }),
  "patterns for names": { type: "object", patternProperties: { "^x": digit }, additionalProperties: false },
};
