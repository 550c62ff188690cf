import { expect, test } from "vitest";
import { loopbackServer } from "../../../tests/support/serve.ts";
import { textMessage } from "../../message.ts";
import { fewestTokens } from "../local/tokens.ts";
import { NoTools } from "../no-tools.ts";
import { prepareRequest, streamAnswer } from "../stream.ts";
import { inputSchema } from "./input-schema.ts";

const APIS = ["openai-chat", "openai-responses", "anthropic", "gemini", "ollama"];
const tools = [{ name: "ls", description: "Lists files.", inputSchema: { type: "object" } }];
const question = { model: "m", messages: [textMessage("user", "Hi")], tools };
const step = (id, name, input, text = "ok") => [
  { role: "assistant", parts: [{ type: "tool_call", id, name, input }] },
  { role: "tool", parts: [{ type: "tool_result", id, name, text, isError: true }] },
];
const after = (...steps) => [...question.messages, ...steps.flat(), textMessage("user", "Go on")];

async function sent(api, request, quirks = {}) {
  const { wire } = await prepareRequest(
    { api, quirks: { capField: "max_tokens", ...quirks } },
    { ...question, ...request },
  );
  return { path: wire.path, ...JSON.parse(JSON.stringify(wire.body)) };
}

function ask(provider) {
  const call = { env: {}, signal: new AbortController().signal, timeout: 20, retries: 2, trace() {} };
  return Array.fromAsync(streamAnswer({ name: "acme", headers: {}, quirks: {}, ...provider }, question, call));
}

function refusing(status, message) {
  const server = loopbackServer({ fetch: () => Response.json({ error: { message } }, { status }) });
  return { api: "openai-chat", baseUrl: server.url.origin };
}

test("forbids calls in each protocol's way", async () => {
  const [chat, responses, anthropic, gemini, ollama] = await Promise.all(
    APIS.map((api) => sent(api, { forbidsCalls: true })),
  );
  const parameters = { type: "object", properties: {} };
  expect(chat).toMatchObject({ tool_choice: "none", tools: [{ function: { name: "ls", parameters } }] });
  expect(responses).toMatchObject({ tool_choice: "none", tools: [{ name: "ls", parameters, strict: false }] });
  expect(anthropic).toMatchObject({ tool_choice: { type: "none" }, tools: [{ input_schema: parameters }] });
  expect(gemini.toolConfig).toEqual({ functionCallingConfig: { mode: "NONE" } });
  expect(ollama).not.toHaveProperty("tools");
});

test.each(APIS)("mends another provider's ids, names and inputs: %s", async (api) => {
  const body = JSON.stringify(await sent(api, { messages: after(step("a.b:0", "x.y", '{"cut'), step("c", "", "[]")) }));
  expect(body).not.toMatch(/a\.b:0|x\.y|"name":""/);
  expect(body.match(/invalid_input/g)).toHaveLength(2);
});

test("gives Anthropic each id once, and results before the user's words", async () => {
  const { messages } = await sent("anthropic", { messages: after(step("c", "ls", "{}"), step("c", "ls", "{}", "")) });
  expect(messages.slice(3)).toEqual([
    { role: "assistant", content: [{ type: "tool_use", id: "past00002", name: "ls", input: {} }] },
    {
      role: "user",
      content: [
        { type: "tool_result", tool_use_id: "past00002", content: "(no output)", is_error: true },
        { type: "text", text: "Go on" },
      ],
    },
  ]);
});

test("meets the rules of Mistral, DeepSeek and Gemini on chat", async () => {
  const messages = after(step("toolu_1", "ls", "{}"));
  expect((await sent("openai-chat", { model: "mistral-small", messages })).messages.slice(2)).toMatchObject([
    { tool_call_id: "past00001" },
    { role: "assistant" },
    { role: "user" },
  ]);
  expect((await sent("openai-chat", { messages }, { hasThinkingSwitch: true })).messages[1].reasoning_content).toBe("");
  const [call] = (await sent("openai-chat", { model: "gemini-3-pro", messages })).messages[1].tool_calls;
  expect(call.extra_content.google.thought_signature).toBe("skip_thought_signature_validator");
});

test.each([
  ["gpt-6-luna", tools, "/responses"],
  ["gpt-5.6", tools, "/responses"],
  ["gpt-6-luna", undefined, "/chat/completions"],
  ["gpt-4.1", tools, "/chat/completions"],
])("chooses the route for %s", async (model, offered, path) => {
  expect((await sent("openai-chat", { model, tools: offered }, { hasResponsesOnlyModels: true })).path).toBe(path);
});

test("counts tools and results in the size of a request", async () => {
  const long = "word ".repeat(5000);
  const messages = after(step("c", "ls", "{}", long));
  expect((await sent("ollama", {})).options).toEqual({});
  expect((await sent("ollama", { messages })).options.num_ctx).toBe(16384);
  expect((await sent("ollama", { tools: [{ ...tools[0], description: long }] })).options.num_ctx).toBe(16384);
  expect(fewestTokens({ ...question, messages })).toBeGreaterThan(5000);
});

test("offers the branches of a choice together", () => {
  const anyOf = [{ properties: { a: {} }, required: ["a"] }, { properties: { b: {} } }];
  expect(inputSchema({ inputSchema: { anyOf } }, {})).toEqual({ type: "object", properties: { a: {}, b: {} } });
});

test.each([
  [400, "registry.ollama.ai/library/gemma3:1b does not support tools"],
  [500, "tools param requires --jinja flag"],
  [400, '"auto" tool choice requires --enable-auto-tool-choice and --tool-call-parser to be set'],
  [404, "No endpoints found that support tool use."],
  [400, "`tool calling` is not supported with this model"],
  [400, "Function calling is not enabled for models/gemma-3-1b-it"],
])("knows that the model cannot call tools from %i %s", async (status, message) => {
  await expect(ask(refusing(status, message))).rejects.toBeInstanceOf(NoTools);
});

test("does not blame the model for a bad request", async () => {
  await expect(ask(refusing(400, "Unknown parameter: 'tools[0].x'."))).rejects.not.toBeInstanceOf(NoTools);
});

test("starts no program for a request with tools", async () => {
  await expect(ask({ api: "command", command: ["absent"] })).rejects.toBeInstanceOf(NoTools);
});

test("turns a call that the server could not parse into one with no name", async () => {
  expect(await ask(refusing(500, "error parsing tool call: raw='{'"))).toMatchObject([
    { type: "done", parts: [{ name: "", input: expect.stringContaining("raw='{'") }] },
  ]);
});
