import fc from "fast-check";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../tests/support/yo.ts";
import { decodeText } from "../system/decode.ts";
import { addConversations } from "./add.ts";
import { readJsonLines, toJsonLine } from "./json-lines.ts";
import { allConversations } from "./read.ts";

const awkward = fc.constantFrom("\r\n", "\0", "\x1b[2J", "\x9b", "\u2028", "\ufeff", "Q: ", '"', "\\");
const text = fc.string({ unit: fc.oneof(awkward, fc.string({ unit: "binary", maxLength: 3 })) });
const time = fc.date({ min: new Date(0), max: new Date("2100-01-01"), noInvalidDate: true }).map((at) => at.toJSON());
const images = fc.array(fc.record({ mediaType: text, base64: fc.base64String() }), { minLength: 1, maxLength: 2 });
const question = fc.record(
  { role: fc.constant("user"), text, time, images },
  { requiredKeys: ["role", "text", "time"] },
);
const answer = fc.record({
  role: fc.constant("assistant"),
  text,
  time,
  provider: text,
  model: text,
  usage: fc.option(fc.record({ input: fc.nat(), output: fc.nat() })),
  finish: fc.constantFrom("stop", "length", "interrupted", "failed"),
});
const conversations = fc
  .array(
    fc.record({
      name: fc.option(text),
      title: text,
      system: fc.option(text),
      created: time,
      updated: time,
      messages: fc.array(fc.oneof(question, answer), { maxLength: 4 }),
    }),
    { maxLength: 4 },
  )
  .map((list) => list.map((each, at) => ({ ...each, uid: `u${at}`, name: each.name && `n${at}${each.name}` })))
  .map((list) => list.map((each) => ({ ...each, name: each.name || null })));

const newHome = () => ({ env: { XDG_DATA_HOME: temporaryFolder() }, platform: process.platform });
const warn = (warning) => expect.unreachable(warning);

test("an export imported into an empty home loses nothing, and adds nothing to its own", () => {
  fc.assert(
    fc.property(conversations, (original) => {
      const [from, to] = [newHome(), newHome()];
      addConversations(original, from, warn);
      const exported = [...allConversations(from, warn)].map(toJsonLine).join("");
      expect(exported).not.toMatch(/[\0-\x09\x0b-\x1f\x7f-\x9f]/);
      const read = [...readJsonLines(decodeText(Buffer.from(exported)).split("\n"), "export")];
      addConversations(read, to, warn);
      const restored = [...allConversations(to, warn)].map(({ id: _, ...rest }) => rest);
      expect(restored.sort((a, b) => a.uid.localeCompare(b.uid))).toEqual(original);
      expect(addConversations(read, from, warn)).toMatchObject({ added: 0, extended: 0 });
    }),
    { numRuns: 40 },
  );
});

const good = { uid: "u", title: "t", created: "2025-01-01T00:00:00Z", updated: "2025-01-01T00:00:00Z", messages: [] };

test.each([
  ['{"format":"yo-hist', "not one whole JSON object"],
  ['{"role":"user"}', "not written by yo history export"],
  [toJsonLine({ ...good, version: 2 }), "format version 2 is from a newer yo"],
  [toJsonLine({ ...good, created: "01/02/2025" }), "created must be a time"],
  [toJsonLine({ ...good, created: "0000-01-01T00:00:00+01:00" }), "created must be a time"],
  [toJsonLine({ ...good, updated: "9999-12-31T23:59:59-01:00" }), "updated must be a time"],
  [toJsonLine({ ...good, messages: [{ role: "user", text: 5 }] }), "messages[0].text must be text"],
])("names the line and the fault of %s", (line, problem) => {
  const read = () => [...readJsonLines([toJsonLine(good), "", line], "f")];
  expect(read).toThrow("f, line 3: ");
  expect(read).toThrow(problem);
});
