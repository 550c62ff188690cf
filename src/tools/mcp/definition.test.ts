import { expect, test } from "vitest";
import { sanitize } from "../../terminal/sanitize.ts";
import { descriptionOf, inputSchemaOf, uniqueName } from "./definition.ts";

test("names are valid and unique", () => {
  const taken = new Set();
  const names = ["a.b", "a_b", "x".repeat(99), "x".repeat(98)].map((tool) => uniqueName("1 é", tool, taken));
  expect(new Set(names).size).toBe(4);
  for (const name of names) expect(name).toMatch(/^[A-Za-z_][\w-]{0,63}$/);
});

test("a description is bounded text", () => {
  expect(descriptionOf({ description: `\x1b[2J${"a".repeat(9000)}` }, sanitize)).toBe(`${"a".repeat(2000)}…`);
  expect(descriptionOf({ name: "plain", description: {} }, sanitize)).toBe("plain");
});

test("a choice at the top becomes one object", () => {
  const $defs = { b: { properties: { kind: { const: "b" }, size: { type: "number" } }, required: ["kind", "size"] } };
  const oneOf = [{ properties: { kind: { const: "a" } }, required: ["kind"] }, { $ref: "#/$defs/b" }];
  expect(inputSchemaOf({ inputSchema: { $defs, oneOf } })).toEqual({
    $defs,
    type: "object",
    properties: { kind: { anyOf: [{ const: "a" }, { const: "b" }] }, size: { type: "number" } },
    required: ["kind"],
  });
});

test.each([
  [undefined, "not an object"],
  [{ $ref: "#" }, "back to itself"],
  [{ properties: { a: { $ref: "#/$defs/lost" } } }, "$ref"],
  [{ properties: { a: { type: "text" } } }, "not valid"],
  [{ properties: { a: { required: true } } }, "not valid"],
])("%j is refused", (inputSchema, reason) => {
  expect(() => inputSchemaOf({ inputSchema })).toThrow(reason);
});
