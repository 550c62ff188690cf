// What the real servers of tests/real-faults.test.ts cannot be made to do on demand.

import { expect, test } from "vitest";
import { loopbackServer } from "../../../tests/support/serve.ts";
import { textMessage } from "../../message.ts";
import { listModels } from "../models.ts";
import { streamAnswer } from "../stream.ts";

const call = { env: {}, signal: new AbortController().signal, timeout: 20, retries: 0, trace() {} };
const QUESTION = textMessage("user", "hi");
const LONG = textMessage("user", "the pump was dry ".repeat(2000));
const loading = () =>
  Response.json({ error: { message: "Loading model", type: "unavailable_error" } }, { status: 503 });
const answer = (usage) => Response.json({ choices: [{ message: { content: "Yes" }, finish_reason: "stop" }], usage });
const ollamaAnswer = () => Response.json({ message: { content: "Yes" }, done: true });

function serve(api, routes) {
  const fetch = (request) => routes[new URL(request.url).pathname]?.(request) ?? new Response("", { status: 404 });
  return { name: "box", api, baseUrl: loopbackServer({ fetch }).url.origin, headers: {}, quirks: {} };
}

async function ask(provider, messages, settings) {
  const seen = { text: "", warning: "" };
  for await (const { type, text } of streamAnswer(provider, { model: "m", messages }, { ...call, ...settings })) {
    if (type in seen) seen[type] += text;
  }
  return seen;
}

test("waits for a loading server with one notice, whatever the retries", async () => {
  const replies = [loading(), loading(), answer()];
  const notices = [];
  const provider = serve("openai-chat", { "/chat/completions": () => replies.shift() });
  expect(await ask(provider, [QUESTION], { notice: (text) => notices.push(text) })).toMatchObject({ text: "Yes" });
  expect(notices).toEqual(["box is loading its model. Waiting up to 20 s."]);
});

test("stops waiting at the timeout", async () => {
  const listed = listModels(serve("openai-chat", { "/models": loading }), { ...call, timeout: 1, notice() {} });
  await expect(listed).rejects.toMatchObject({ code: "timeout" });
});

test.each([
  [{ prompt_tokens: 4096 }, true],
  [{ prompt_tokens: 8010 }, false],
  [{ prompt_tokens: 1 }, false],
  [{ prompt_tokens: 500, prompt_tokens_details: { cached_tokens: 7510 } }, false],
])("8,000 words reported as %j: a warning is %s", async (usage, warns) => {
  const provider = serve("openai-chat", { "/chat/completions": () => answer({ ...usage, completion_tokens: 1 }) });
  expect((await ask(provider, [LONG])).warning).toEqual(warns ? expect.stringContaining("read only 4096") : "");
});

test("images of earlier turns are left out with a warning, so that a conversation can go on", async () => {
  const provider = serve("ollama", {
    "/api/show": () => Response.json({ capabilities: ["completion"] }),
    "/api/chat": ollamaAnswer,
  });
  const earlier = [
    textMessage("user", "hi", [{ type: "image", mediaType: "image/png", base64: "AAAA" }]),
    textMessage("assistant", "A dot."),
  ];
  expect(await ask(provider, [...earlier, QUESTION])).toEqual({
    text: "Yes",
    warning: expect.stringMatching(/left out/),
  });
});

test("a context that does not fit in memory counts as too long a prompt", async () => {
  const provider = serve("ollama", {
    "/api/show": () => Response.json({}),
    "/api/chat": () => Response.json({ error: "model requires more system memory (9 GiB)" }, { status: 500 }),
  });
  await expect(ask(provider, [LONG])).rejects.toMatchObject({ code: "context_length" });
});

test("classifiers and other models that do not chat are not listed", async () => {
  const chat = ["llama-3.3-70b-versatile", "openai/gpt-oss-safeguard-20b", "vanguard-7b", "qwen3-vl"];
  const others = ["meta-llama/llama-prompt-guard-2-86m", "meta-llama/Llama-Guard-4-12B", "nemotron-4-340b-reward"];
  const data = [...[...chat, ...others].map((id) => ({ id })), { id: "neutral", type: "moderation" }];
  expect(await listModels(serve("openai-chat", { "/models": () => Response.json({ data }) }), call)).toEqual(chat);
});
