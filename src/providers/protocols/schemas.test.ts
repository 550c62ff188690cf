import { expect, test } from "vitest";
import { schemaFault } from "../../../tests/support/mock-provider-schemas.ts";
import { textMessage } from "../../message.ts";
import { PRESETS } from "../presets.ts";
import { prepareRequest } from "../stream.ts";

const text = { type: "string" };
const closed = (properties, rest = {}) => ({
  type: "object",
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
  ...rest,
});

async function sent(api, schema, { model = "m", quirks = {}, ...rest } = {}) {
  const request = { model, schema, messages: [textMessage("user", "hi")], ...rest };
  const { wire } = await prepareRequest({ api, quirks: { capField: "max_tokens", ...quirks } }, request);
  return JSON.parse(JSON.stringify(wire.body));
}

const SCHEMAS = {
  strict: closed({ name: text }),
  optional: { type: "object", properties: { name: text } },
  bounded: closed({ minimum: { type: "integer", minimum: 1 }, tags: { type: "array", items: text, minItems: 3 } }),
  list: { type: "array", items: closed({ name: text }), uniqueItems: true },
  choice: closed({ id: { oneOf: [text, { const: 0 }] } }),
  referring: closed({ a: { $ref: "#/definitions/a~1b", description: "A" } }, { definitions: { "a/b": text } }),
  recursive: closed({ children: { type: "array", items: { $ref: "#" } } }),
  map: { type: "object", additionalProperties: text },
  innerMap: closed({ labels: { type: "object" } }),
  nullableChoice: closed({ size: { type: ["string", "null"], enum: ["small", null] } }),
  anyItems: closed({ all: { type: "array" } }),
  merged: { type: "object", allOf: [closed({ a: text }), { required: ["a"] }] },
  unlisted: { type: "object", properties: { a: text }, required: ["b"] },
  empty: {},
};

test.each(Object.entries(SCHEMAS))("%s: no provider would refuse it, and each is told all of it", async (_, schema) => {
  const before = JSON.stringify(schema);
  for (const api of ["openai-chat", "openai-responses", "anthropic", "gemini", "ollama"]) {
    const body = await sent(api, schema);
    expect(schemaFault({ api, model: "m", body })).toBeFalsy();
    expect(JSON.stringify(body)).toContain(JSON.stringify(before).slice(1, -1));
  }
  expect(JSON.stringify(schema)).toBe(before);
});

test.each([
  ["strict", true],
  ["bounded", true],
  ["recursive", true],
  ["optional", false],
  ["choice", false],
  ["referring", false],
])("OpenAI gets the %s schema unchanged, with strict %s", async (name, strict) => {
  const format = { name: "answer", schema: SCHEMAS[name], strict };
  expect((await sent("openai-chat", SCHEMAS[name])).response_format.json_schema).toEqual(format);
  expect((await sent("openai-responses", SCHEMAS[name])).text.format).toEqual({ type: "json_schema", ...format });
});

test("chat falls back to json_object, or for a list to the prompt alone", async () => {
  const formatOf = async (schema, options) => (await sent("openai-chat", schema, options)).response_format?.type;
  const groq = PRESETS.get("groq");
  expect(await formatOf(SCHEMAS.strict, { quirks: PRESETS.get("deepseek").quirks })).toBe("json_object");
  expect(await formatOf(SCHEMAS.strict, { quirks: groq.quirks, model: "llama-3.3-70b" })).toBe("json_object");
  expect(await formatOf(SCHEMAS.strict, groq)).toBe("json_schema");
  expect(await formatOf(SCHEMAS.map)).toBe("json_object");
  expect(await formatOf(SCHEMAS.list)).toBeUndefined();
});

test("Anthropic loses keywords but no property, and keeps its effort", async () => {
  const schema = closed({ minimum: { type: "integer" }, tags: { type: "array", items: text, minItems: 1 } });
  expect((await sent("anthropic", SCHEMAS.bounded, { effort: "low" })).output_config).toEqual({
    effort: "low",
    format: { type: "json_schema", schema },
  });
});

test("Anthropic gets no format that it would refuse, or that would force an empty answer", async () => {
  const wide = { type: "object", properties: Object.fromEntries([...Array(25).keys()].map((at) => [`p${at}`, text])) };
  for (const schema of [SCHEMAS.map, SCHEMAS.recursive, wide]) {
    expect(await sent("anthropic", schema)).not.toHaveProperty("output_config");
  }
  const old = { model: "claude-sonnet-4-20250514" };
  expect(await sent("anthropic", SCHEMAS.strict, old)).not.toHaveProperty("output_config");
  expect(await sent("anthropic", SCHEMAS.strict, { model: "claude-haiku-4-5" })).toHaveProperty("output_config");
});

test("Gemini gets references written out, and const as enum", async () => {
  const narrowed = async (schema) => (await sent("gemini", schema)).generationConfig.responseJsonSchema;
  expect(await narrowed(SCHEMAS.referring)).toEqual(closed({ a: { ...text, description: "A" } }));
  expect(await narrowed(SCHEMAS.choice)).toEqual(closed({ id: { anyOf: [text, { enum: [0] }] } }));
});

test("references that multiply are not written out", async () => {
  const twice = (at) => closed({ a: { $ref: `#/$defs/d${at + 1}` }, b: { $ref: `#/$defs/d${at + 1}` } });
  const $defs = { ...Object.fromEntries([...Array(40).keys()].map((at) => [`d${at}`, twice(at)])), d40: text };
  const { generationConfig } = await sent("gemini", { $ref: "#/$defs/d0", $defs });
  expect(generationConfig).toEqual({ responseMimeType: "application/json" });
});

test("the mock refuses what these would have been refused for as written", () => {
  const schema = SCHEMAS.choice;
  for (const [api, body] of Object.entries({
    "openai-chat": { response_format: { json_schema: { schema, strict: true } } },
    "openai-responses": { text: { format: { schema: SCHEMAS.list } } },
    anthropic: { output_config: { format: { schema } } },
    gemini: { generationConfig: { responseJsonSchema: schema } },
  })) {
    expect(schemaFault({ api, model: "m", body })).toEqual(expect.any(String));
  }
});
