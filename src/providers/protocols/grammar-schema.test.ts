import { expect, test } from "vitest";
import { grammarPattern } from "./grammar-pattern.ts";
import { grammarSchema } from "./grammar-schema.ts";
import { answerFormat } from "./openai-schema.ts";

test.each([
  ["^\\d{4}$", "^[0-9]{4}$"],
  ["^(?:ab|\\w+?)\\.$", "^(ab|[A-Za-z0-9_]+)[\\x2e]$"],
  ["^[\\d.-]é$", "^[0-9\\x2e\\x2d][é]$"],
])("%s is rewritten", (pattern, rewritten) => {
  expect(grammarPattern(pattern)).toBe(rewritten);
});

test.each([
  "\\d",
  "^a",
  "^a\\$",
  "^a|b$",
  "^a$|^b$",
  "^.$",
  "^[^a]$",
  "^[ -~]$",
  "^\\s$",
  "^(a)\\1$",
  "^\\p{L}$",
  "^a\\b$",
  "^(?!a)b$",
  "^(a?)+$",
  "^a{1001}$",
])("%s is left out", (pattern) => {
  expect(grammarPattern(pattern)).toBeUndefined();
});

test("a plain schema is unchanged, and a keyword's name is an ordinary property", () => {
  const properties = { pattern: { type: "string", maxLength: 80 }, items: { type: "integer", minimum: 1 } };
  const schema = { type: "object", properties, required: ["items"], additionalProperties: false };
  expect(grammarSchema(schema)).toEqual(schema);
});

test("references that multiply stay small", () => {
  const next = (at) => ({ $ref: `#/$defs/d${at + 1}` });
  for (const twice of [
    (at) => ({ properties: { a: next(at), b: next(at) } }),
    (at) => ({ anyOf: [next(at), next(at)] }),
  ]) {
    const $defs = { ...Object.fromEntries([...Array(40).keys()].map((at) => [`d${at}`, twice(at)])), d40: true };
    expect(JSON.stringify(grammarSchema({ $ref: "#/$defs/d0", $defs })).length).toBeLessThan(20_000);
  }
});

test("a grammar too large for Ollama keeps only the root's type", () => {
  const properties = Object.fromEntries([...Array(9000).keys()].map((at) => [`p${at}`, { type: "string" }]));
  expect(grammarSchema({ type: "object", properties })).toEqual({ type: "object" });
});

test("a hosted model behind a local gateway keeps its vendor's rules", () => {
  const formatOf = (model) => answerFormat({ model, schema: { type: "array" } }, { compilesGrammar: true })?.type;
  for (const model of ["gpt-4o", "openai/o3", "claude-haiku-4-5"]) expect(formatOf(model)).toBeUndefined();
  for (const model of ["gpt-oss:20b", "qwen3", "olmo2"]) expect(formatOf(model)).toBe("json_schema");
});
