import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { suiteFolder } from "../../tests/support/suite-folder.ts";
import { loadSchema } from "./schema.ts";

const folder = suiteFolder();
const path = join(folder, "shape.json");

function load(content) {
  writeFileSync(path, typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return loadSchema(path);
}

const TOWNS = {
  type: "object",
  properties: { towns: { type: "array", items: { $ref: "#/$defs/town" } } },
  required: ["towns"],
  additionalProperties: false,
  $defs: { town: { type: "object", properties: { größe: { type: "integer", minimum: 1 } } } },
};

test.each([
  ["", "is empty"],
  ["type: object", "not valid JSON"],
  ["[]", "not a JSON object"],
  [" ".repeat(2 ** 20 + 1), "1 MiB"],
  [{ type: "text" }, "at /type"],
  [{ properties: { a: "string" } }, "at /properties/a"],
  [{ type: "object", required: "a" }, "at /required"],
  [{ items: { pattern: "(" } }, "at /items/pattern"],
  [{ name: "Ada", age: 36 }, "no keyword"],
  [{ properties: { a: { $ref: "other.json" } } }, "fetches none"],
  [{ $ref: "#/$defs/gone" }, "not in the file"],
  [{ $ref: "#" }, "back to itself"],
])("a bad schema is exit 2 by name (%#)", async (content, words) => {
  const error = await load(content).catch((thrown) => thrown);
  expect(error.exitCode).toBe(2);
  expect(error.message).toContain(path);
  expect(error.message).toContain(words);
});

test.each([
  ["```json\n{}\n```", "fence"],
  ["// towns\n{}", "comments"],
  ['{"type": "object",}', "comma"],
  ["{'type': 'object'}", "quotes"],
])("says how to mend %j", async (content, words) => {
  await expect(load(content)).rejects.toMatchObject({ hint: expect.stringContaining(words) });
});

test("a missing file and a folder are exit 2", async () => {
  await expect(loadSchema(join(folder, "gone.json"))).rejects.toThrow(/gone\.json: there is no such file/);
  await expect(loadSchema(folder)).rejects.toMatchObject({ exitCode: 2, message: expect.stringContaining("folder") });
});

test("every encoding gives the same schema", async () => {
  const text = JSON.stringify(TOWNS, null, 2).replaceAll("\n", "\r\n");
  for (const bytes of [`\ufeff${text}`, Buffer.from(`\ufeff${text}`, "utf16le"), Buffer.from(text, "latin1")]) {
    expect((await load(bytes)).json).toEqual(TOWNS);
  }
});

test.each([
  " JSON\n",
  "```json\nJSON\n```",
  "```JSON```",
  "Like so:\r\n```sh\r\nls\r\n```\r\n~~~\r\nJSON\r\n~~~\r\nDone.",
])("gives the JSON of %j with every digit kept", async (form) => {
  const json = '{"towns": [{"größe": 12345678901234567890, "note": "```"}]}';
  expect((await load(TOWNS)).check(form.replace("JSON", json))).toBe(json);
});

test.each([
  ['{"towns": [{}, {"größe": 0}]}', "at /towns/1/größe: 0 is less than 1."],
  ["{}", 'at the top level: The value does not have required property "towns".'],
  ['{"towns": [], "extra": 1}', "at /extra: It is not allowed here."],
  ['{"towns": [', "The answer is not JSON."],
])("%s fails by its path", async (answer, words) => {
  const { check } = await load(TOWNS);
  const failure = { code: "schema", exitCode: 1, message: expect.stringContaining(words) };
  expect(() => check(answer)).toThrow(expect.objectContaining(failure));
});

test("a property named like a method of every object is an ordinary one", async () => {
  const { check } = await load({ properties: { toString: { type: "string" } }, required: ["constructor"] });
  expect(check('{"constructor": 1}')).toBe('{"constructor": 1}');
  expect(() => check("{}")).toThrow("constructor");
});

test("follows the draft that the schema names", async () => {
  const { check } = await load({
    $schema: "http://json-schema.org/draft-04/schema#",
    minimum: 5,
    exclusiveMinimum: true,
  });
  expect(check("6")).toBe("6");
  expect(() => check("5")).toThrow("does not fit");
});
