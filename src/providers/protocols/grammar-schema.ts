// Ollama and llama-server turn a schema into a grammar with ggml-org/llama.cpp, common/json-schema-to-grammar.cpp.
// What it cannot compile crashes Ollama's runner, and makes llama-server answer 400 or drop the whole grammar. So a
// schema is rebuilt from only what compiles. It comes out looser, and the answer is checked against the original.
import { asNumber, asRecord, isRecord, type JsonRecord } from "../../system/json.ts";
import { grammarPattern, MOST_REPEATS } from "./grammar-pattern.ts";
import { resolveReference } from "./narrow-schema.ts";

/** The converter reads `{}` as any object, and refuses a part that has only a description. */
const ANY_TYPE = ["object", "array", "string", "number", "boolean", "null"];
const TYPE_SIGNS: Record<string, string[]> = {
  object: ["properties", "required", "additionalProperties", "patternProperties"],
  array: ["items", "prefixItems", "minItems", "maxItems"],
  string: ["pattern", "format", "minLength", "maxLength"],
  number: ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"],
};
const FORMATS = ["date", "time", "date-time", "uuid"];
const COMBINERS = ["$ref", "allOf", "anyOf", "oneOf"];
/** Older versions hold a bound in 32 bits. */
const LARGEST_BOUND = 2 ** 31 - 2;
const MOST_CHOICES = 200;
/** The converter takes these for its own marks. */
const RESERVED_NAMES = ["", "*", "$ref"];
/** Ollama cuts a grammar off at this size, or at four times the schema's: `SchemaToGrammar` in llama/llama.go. */
const GRAMMAR_BYTES = { least: 32 * 1024, most: 1024 * 1024, perSchemaByte: 4 };
const DEEPEST = 32;

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const unionOf = (parts: JsonRecord[]): JsonRecord =>
  parts.length > 1 ? { anyOf: parts } : (parts[0] ?? { type: ANY_TYPE });

/** Where both have a keyword, one is enough: a value that fits both fits either. */
function merge(first: JsonRecord, second: JsonRecord): JsonRecord {
  const both = { ...first, ...second };
  if (first.properties && second.properties) both.properties = { ...first.properties, ...second.properties };
  if (first.required && second.required) both.required = [first.required, second.required].flatMap(listOf);
  return both;
}

/** The forms that a value may take, with references and combinations worked out. Inner schemas are left alone. */
function choicesOf(start: unknown, root: JsonRecord): JsonRecord[] {
  let steps = 0;
  const expand = (node: unknown, above: unknown[]): JsonRecord[] => {
    if (node === false || above.includes(node)) return [];
    if (!isRecord(node) || ++steps > MOST_CHOICES * 5) return [{}];
    const { $ref, allOf, anyOf, oneOf, ...own } = node;
    const bases = [...($ref ? [resolveReference($ref, root)] : []), ...listOf(allOf)].map((base) => [base]);
    return [...bases, ...[anyOf, oneOf].filter(Array.isArray)].reduce(
      (choices, options) => {
        const added = options.flatMap((option) => expand(option, [...above, node]));
        if (choices.length * added.length > MOST_CHOICES) return choices;
        return choices.flatMap((choice) => added.map((more) => merge(choice, more)));
      },
      [own],
    );
  };
  return expand(start, []);
}

function counts(part: JsonRecord, keywords: string[]): JsonRecord {
  const isSmall = (keyword: string): boolean => (asNumber(part[keyword]) ?? Infinity) <= MOST_REPEATS;
  return Object.fromEntries(keywords.filter(isSmall).map((keyword) => [keyword, part[keyword]]));
}

function stringRules(part: JsonRecord): JsonRecord {
  const pattern = grammarPattern(part.pattern);
  if (pattern) return { pattern };
  return FORMATS.includes(String(part.format)) ? { format: part.format } : counts(part, ["minLength", "maxLength"]);
}

/** The least whole number allowed. In draft 4, `exclusive` is a flag on the other bound. */
function lowest(inclusive: unknown, exclusive: unknown, sign: number): number {
  const [from, above] = [inclusive, exclusive === true ? inclusive : exclusive].map((bound) =>
    typeof bound === "number" ? bound * sign : -Infinity,
  ) as [number, number];
  return Math.max(Math.ceil(from), Math.floor(above) + 1);
}

function integerRules(part: JsonRecord): JsonRecord {
  const minimum = lowest(part.minimum, part.exclusiveMinimum, 1);
  const maximum = -lowest(part.maximum, part.exclusiveMaximum, -1);
  const bounds = minimum > maximum ? [] : Object.entries({ minimum, maximum });
  return Object.fromEntries(bounds.filter(([, bound]) => Math.abs(bound) <= LARGEST_BOUND));
}

type Inner = (node: unknown, name: string) => JsonRecord;

function arrayRules(part: JsonRecord, inner: Inner): JsonRecord {
  const lengths = counts(part, ["minItems", "maxItems"]);
  const [tuple, rest] = Array.isArray(part.items)
    ? [part.items, part.additionalItems]
    : [listOf(part.prefixItems), part.items];
  if (tuple.length === 0) return { items: inner(rest, "item"), ...lengths };
  // A tuple is compiled to exactly its length.
  const isFixed =
    !rest && Number(part.minItems ?? 0) <= tuple.length && Number(part.maxItems ?? Infinity) >= tuple.length;
  if (isFixed) return { prefixItems: tuple.map((item) => inner(item, "tuple-00")) };
  return { items: { type: ANY_TYPE }, ...lengths };
}

function objectRules(part: JsonRecord, inner: Inner): JsonRecord {
  const others = part.patternProperties ? true : part.additionalProperties;
  const required = [...new Set(listOf(part.required).map(String))];
  const listed = new Map(Object.entries(asRecord(part.properties)).filter(([, node]) => node !== false));
  for (const name of required) if (!listed.has(name)) listed.set(name, others);
  const names = [...listed.keys()];
  if (names.some((name) => RESERVED_NAMES.includes(name))) return {};
  const rules: JsonRecord = {};
  if (names.length > 0)
    rules.properties = Object.fromEntries(names.map((name) => [name, inner(listed.get(name), name)]));
  if (required.length > 0) rules.required = required;
  if (others === false) rules.additionalProperties = false;
  // The rule for "any other key" takes the listed names byte by byte, unescaped.
  else if (others && names.every((name) => /^[\w -]+$/.test(name))) {
    rules.additionalProperties = inner(others, "additional-value");
  }
  return rules;
}

function typesOf(part: JsonRecord): unknown[] {
  if (part.type) return [part.type].flat();
  return Object.keys(TYPE_SIGNS).filter((type) => TYPE_SIGNS[type]?.some((keyword) => keyword in part));
}

function rebuildChoice(part: JsonRecord, inner: Inner | undefined): JsonRecord[] {
  const values = "const" in part ? [part.const] : listOf(part.enum);
  // The converter looks for references even inside a constant.
  if (values.length > 0 && !JSON.stringify(values).includes('"$ref":'))
    return [{ ...(part.type ? { type: part.type } : {}), enum: values }];
  const types = typesOf(part);
  if (types.length === 0) return [{ type: ANY_TYPE }];
  return types.map((type) => {
    if (type === "string") return { type, ...stringRules(part) };
    if (type === "integer") return { type, ...integerRules(part) };
    if (type === "array" && inner) return { type, ...arrayRules(part, inner) };
    if (type === "object" && inner) return { type, ...objectRules(part, inner) };
    return { type };
  });
}

/** Errs high. A rule is named after its whole path, and an optional property's name is written about nine times. */
function grammarBytes(part: JsonRecord, path: string): number {
  const digits = `${part.minimum ?? ""}${part.maximum ?? ""}`.length;
  const values = listOf(part.enum);
  const literals = JSON.stringify([values, part.pattern]).length * 2 + values.length * 4;
  const otherKeys = part.additionalProperties ? Object.keys(asRecord(part.properties)).join("").length * 30 : 0;
  return 200 + path.length * 12 + digits ** 2 * 10 + literals + otherKeys;
}

function rebuild(root: JsonRecord): { schema: JsonRecord; bytes: number } {
  const names = new Map<unknown, string>();
  const $defs: JsonRecord = {};
  /** The rules for strings, numbers and dates, which every grammar may have. */
  let bytes = 2048;
  const build = (node: unknown, path: string, depth: number): JsonRecord => {
    const inner: Inner = (child, name) => refer(child, `${path}-${name}`, depth + 1);
    const goesOn = depth < DEEPEST && bytes < GRAMMAR_BYTES.most;
    const parts = choicesOf(node, root).flatMap((choice) => rebuildChoice(choice, goesOn ? inner : undefined));
    for (const part of parts) bytes += grammarBytes(part, path);
    return unionOf(parts);
  };
  // Whatever may lead back to itself is built once, under a name: the converter knows only the simplest references.
  const refer = (node: unknown, path: string, depth: number): JsonRecord => {
    if (!isRecord(node) || !COMBINERS.some((keyword) => keyword in node)) return build(node, path, depth);
    const key = node.$ref && Object.keys(node).length === 1 ? node.$ref : node;
    const name = names.get(key) ?? `part-${names.size}-def`;
    if (!names.has(key)) {
      names.set(key, name);
      $defs[name] = build(node, name, depth);
    }
    bytes += grammarBytes({}, path);
    return { $ref: `#/$defs/${name}` };
  };
  const schema = build(root, "", 0);
  return { schema: names.size > 0 ? { ...schema, $defs } : schema, bytes };
}

/** A schema in the form that a server built on llama.cpp can turn into a grammar. */
export function grammarSchema(whole: JsonRecord): JsonRecord {
  const { schema, bytes } = rebuild(whole);
  if (bytes >= GRAMMAR_BYTES.most) return { type: whole.type ?? ANY_TYPE };
  const lacking = Math.ceil(bytes / GRAMMAR_BYTES.perSchemaByte) - JSON.stringify(schema).length;
  // A longer schema is the only way to ask Ollama for more room.
  return bytes > GRAMMAR_BYTES.least && lacking > 0 ? { ...schema, $comment: " ".repeat(lacking) } : schema;
}
