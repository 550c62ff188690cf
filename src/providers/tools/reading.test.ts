import fc from "fast-check";
import { expect, test } from "vitest";
import {
  block,
  blockDelta,
  callsOf,
  candidate,
  cut,
  delta,
  fragment,
  item,
  read,
} from "../../../tests/support/tool-streams.ts";
import * as anthropic from "./anthropic.ts";
import * as gemini from "./gemini.ts";
import * as ollama from "./ollama.ts";
import * as chat from "./openai-chat.ts";
import * as responses from "./openai-responses.ts";

/** Each writes calls, whose `pieces` are the fragments of their input, as a stream. */
const STREAMS = {
  "chat, interleaved from index 1": [
    chat,
    (calls) => [
      ...calls.map(({ name }, at) => fragment(at + 1, `c${at}`, name)),
      ...calls
        .flatMap(({ pieces }, at) => pieces.map((piece, turn) => [turn, fragment(at + 1, undefined, undefined, piece)]))
        .sort(([a], [b]) => a - b)
        .map(([, event]) => event),
      delta({}, "tool_calls"),
    ],
  ],
  "chat, with neither index nor id": [
    chat,
    (calls) => [
      ...calls.flatMap(({ name, pieces }) =>
        pieces.map((piece, turn) => fragment(undefined, undefined, turn ? undefined : name, piece)),
      ),
      delta({}, "stop"),
    ],
  ],
  "chat, with index 0 throughout": [
    chat,
    (calls) => [
      ...calls.flatMap(({ name, pieces }, at) => pieces.map((piece) => fragment(0, `c${at}`, name, piece))),
      delta({}, "stop"),
    ],
  ],
  "chat, with the name in every fragment": [
    chat,
    (calls) => [
      ...calls.flatMap(({ name, pieces }, at) => pieces.map((piece) => fragment(at, undefined, name, piece))),
      delta({}, "stop"),
    ],
  ],
  "chat, with late names and one id": [
    chat,
    (calls) => [
      ...calls.flatMap(({ name, pieces }, at) => [
        ...pieces.map((piece) => fragment(at, "c", "", piece)),
        fragment(at, "c", name),
      ]),
      delta({}, "stop"),
    ],
  ],
  anthropic: [
    anthropic,
    (calls) => [
      ...calls.flatMap(({ name, pieces }, at) => [
        block(at, { type: "tool_use", id: `c${at}`, name, input: {} }),
        ...pieces.map((partial_json) => blockDelta(at, { partial_json })),
      ]),
      { type: "message_stop" },
    ],
  ],
  responses: [
    responses,
    (calls) => [
      ...calls.map(({ name }, at) =>
        item("added", undefined, { type: "function_call", id: `fc${at}`, call_id: `c${at}`, name, arguments: "" }),
      ),
      ...calls.flatMap(({ pieces }, at) =>
        pieces.map((piece) => ({ type: "response.function_call_arguments.delta", item_id: `fc${at}`, delta: piece })),
      ),
      { type: "response.completed", response: { output: [] } },
    ],
  ],
  gemini: [
    gemini,
    (calls) => [
      ...calls.map(({ name, args }) => candidate([{ functionCall: { name, args } }])),
      candidate([{ text: "" }], "STOP"),
    ],
  ],
  ollama: [
    ollama,
    (calls) => [
      ...calls.map(({ name, args }) => ({ message: { tool_calls: [{ function: { name, arguments: args } }] } })),
      { done: true },
    ],
  ],
};

test.each(Object.entries(STREAMS))("reads parallel calls under any split: %s", async (_, [protocol, write]) => {
  const args = fc.dictionary(fc.constantFrom("path", "é", "{}"), fc.string({ unit: "grapheme" }), {
    noNullPrototype: true,
  });
  const call = fc.record({ name: fc.constantFrom("read", "list"), args, cuts: fc.array(fc.nat()) });
  const holds = fc.asyncProperty(
    fc.array(call, { minLength: 1, maxLength: 4 }),
    fc.array(fc.nat()),
    async (calls, cuts) => {
      const events = write(calls.map((one) => ({ ...one, pieces: cut(JSON.stringify(one.args), one.cuts) })));
      const done = await read(protocol, events, { cuts });
      expect(callsOf(done)).toEqual(calls.map((one) => [one.name, JSON.stringify(one.args)]));
      expect(new Set(done.parts.map(({ id }) => id)).size).toBe(calls.length);
    },
  );
  await fc.assert(holds, { numRuns: 200 });
});

test.each([
  [
    "chat",
    chat,
    { choices: [{ message: { content: "So.", tool_calls: [{ id: "c", function: { name: "ls", arguments: "" } }] } }] },
  ],
  [
    "anthropic",
    anthropic,
    {
      type: "message",
      content: [
        { type: "text", text: "So." },
        { type: "tool_use", id: "c", name: "ls", input: {} },
      ],
    },
  ],
  [
    "responses",
    responses,
    {
      output: [
        { type: "message", content: [{ type: "output_text", text: "So." }] },
        { type: "function_call", id: "fc", call_id: "c", name: "ls" },
      ],
    },
  ],
  ["gemini", gemini, candidate([{ text: "So" }, { text: "." }, { functionCall: { id: "c", name: "ls" } }], "STOP")],
  ["ollama", ollama, { message: { content: "So.", tool_calls: [{ id: "c", function: { name: "ls" } }] }, done: true }],
])("reads a reply that is not streamed: %s", async (_, protocol, body) => {
  expect((await read(protocol, body)).parts).toMatchObject([
    { type: "text", text: "So." },
    { type: "tool_call", id: "c", name: "ls", input: "{}" },
  ]);
});

test("passes on a cut call as it is", async () => {
  const done = await read(chat, [fragment(0, "c", "read", '{"pa'), delta({}, "length")]);
  expect([done.finish, callsOf(done)]).toEqual(["length", [["read", '{"pa']]]);
});

test("gives no parts without a call, and still finds an empty answer", async () => {
  expect(await read(chat, [delta({ content: "Hi", tool_calls: [] }, "stop")])).not.toHaveProperty("parts");
  await expect(read(chat, [delta({}, "tool_calls")])).rejects.toMatchObject({ code: "empty_answer" });
});

test("replaces an id that an earlier step used", async () => {
  const messages = [{ role: "assistant", parts: [{ type: "tool_call", id: "c", name: "ls", input: "{}" }] }];
  expect((await read(chat, [fragment(0, "c", "ls"), delta({}, "stop")], { messages })).parts[0].id).toBe("call00002");
});

test("keeps a <think> block out of the message's words", async () => {
  const { parts } = await read(chat, [
    delta({ content: "<think>Hm</think>So." }),
    fragment(0, "c", "ls"),
    delta({}, "stop"),
  ]);
  expect(parts).toMatchObject([{ type: "reasoning", text: "Hm" }, { type: "text", text: "So." }, { name: "ls" }]);
});
