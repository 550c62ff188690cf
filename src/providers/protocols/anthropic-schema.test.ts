import { expect, test } from "vitest";
import { schemaFault } from "../../../tests/support/mock-provider-schemas.ts";
import { answerFormat } from "./anthropic-schema.ts";

function wide(optional, unions) {
  const named = (count, prefix, type) => [...Array(count).keys()].map((at) => [prefix + at, { type }]);
  const nullable = named(unions, "u", ["string", "null"]);
  const properties = Object.fromEntries([...named(optional, "o", "string"), ...nullable]);
  return { type: "object", properties, required: nullable.map(([name]) => name), additionalProperties: false };
}

test.each([
  [24, 0],
  [0, 16],
])("%i optional properties and %i unions would be refused, and are not sent", (optional, unions) => {
  const schema = wide(optional, unions);
  const body = { output_config: { format: { schema } } };
  expect(schemaFault({ api: "anthropic", model: "m", body })).toMatch(/too complex/);
  expect(answerFormat({ model: "m", schema })).toBeUndefined();
});

test("optional properties and unions share one limit", () => {
  expect(answerFormat({ model: "m", schema: wide(6, 6) }).schema).toEqual(wide(6, 6));
  expect(answerFormat({ model: "m", schema: wide(7, 6) })).toBeUndefined();
});
