// The mock's rules must be able to fail. Each test spoils one thing in a request of yo's that the mock took.
import { expect, test } from "vitest";
import { QUESTION, read, toolUser } from "./support/tools.ts";

const set = (target, fields) => Object.assign(target, fields);
const item = ({ input }, wanted) => input.find(({ type }) => type === wanted);
const signed = ({ contents }) => contents[1].parts.find((part) => part.thoughtSignature);

const FAULTS = {
  "openai-chat": {
    "No tool result": (body) => body.messages.pop(),
    "No tool call found": (body) => set(body.messages.at(-1), { tool_call_id: "other" }),
    "function.name": (body) => set(body.tools[0].function, { name: "files.read" }),
    "use /v1/responses": (body) => set(body, { model: "gpt-6-luna" }),
    "changed in an exchange": (body) => body.tools.pop(),
  },
  "openai-responses": {
    "No tool call found": (body) => set(body.input.at(-1), { call_id: "fc_1" }),
    encrypted_content: (body) => set(item(body, "reasoning"), { encrypted_content: undefined }),
    "without its signed reasoning": (body) => body.input.splice(body.input.indexOf(item(body, "reasoning")), 1),
    phase: (body) =>
      set(
        body.input.find(({ phase }) => phase),
        { phase: undefined },
      ),
    strict: (body) => set(body.tools[0], { strict: undefined }),
  },
  anthropic: {
    "No tool result": (body) => body.messages.pop(),
    "cannot be modified": (body) => set(body.messages[1].content[0], { thinking: "Other." }),
    "without its signed reasoning": (body) => body.messages[1].content.shift(),
    "different conversation prefix": (body) => set(body, { system: "Other." }),
    "top level": (body) => set(body.tools[0].input_schema, { anyOf: [] }),
  },
  gemini: {
    "missing a thought_signature": (body) => set(signed(body), { thoughtSignature: undefined }),
    "Invalid signature": (body) => set(signed(body), { thoughtSignature: "b3RoZXI=" }),
    "one result for each": ({ contents }) => contents.push({ role: "user", parts: [contents.at(-1).parts.pop()] }),
    "Unknown name": (body) =>
      set(body.tools[0].functionDeclarations[0], { parameters: { additionalProperties: false } }),
  },
  ollama: {
    arguments: (body) => set(body.messages.at(-3).tool_calls[0].function, { arguments: "{}" }),
    "No tool call found": (body) => set(body.messages.at(-1), { tool_name: undefined }),
  },
};

test.each(Object.keys(FAULTS))("the mock refuses what %s would", async (api) => {
  const { mock, yo, last, refusals } = await toolUser(api);
  mock.reply({ text: "Let me look.", reasoning: "Two files.", calls: [read(), read("café.txt")] });
  await yo.run(["--tools", QUESTION]);
  const taken = last();
  const { "content-length": _, ...headers } = taken.headers;
  for (const spoil of Object.values(FAULTS[api])) {
    const body = structuredClone(taken.body);
    spoil(body);
    await fetch(mock.url + taken.path, { method: "POST", headers, body: JSON.stringify(body) });
  }
  expect(refusals()).toEqual(Object.keys(FAULTS[api]).map((words) => expect.stringContaining(words)));
});
