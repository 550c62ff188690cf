import { expect, test } from "vitest";
import { loopbackServer } from "../../tests/support/serve.ts";
import { textMessage } from "../message.ts";
import { streamAnswer } from "./stream.ts";
import { getJson } from "./wire/json-request.ts";

const quirks = { capField: "max_tokens", hasResponsesOnlyModels: true };
const callWith = (settings) => ({
  env: {},
  signal: new AbortController().signal,
  timeout: 20,
  retries: 2,
  trace() {},
  ...settings,
});
const piece = (content, reason) =>
  `data: ${JSON.stringify({ choices: [{ delta: { content }, finish_reason: reason }] })}\n\n`;
const unending = (text) => new Response(new ReadableStream({ start: (stream) => stream.enqueue(Buffer.from(text)) }));
const busy = (seconds) => new Response("Busy", { status: 503, headers: { "retry-after": seconds } });
const program = (script) => ({ name: "agent", api: "command", command: [process.execPath, "-e", script] });

function serve(...replies) {
  const requests = [];
  const server = loopbackServer({
    fetch: (request) => replies[requests.push({ url: request.url, headers: request.headers }) - 1],
  });
  return { name: "acme", api: "openai-chat", baseUrl: server.url.origin, headers: {}, quirks, requests, server };
}

async function ask(provider, { model = "m", abortAt, ...settings } = {}) {
  const controller = new AbortController();
  const request = { model, system: "Be brief.", messages: [textMessage("user", "$(hi)")] };
  const seen = { text: "", notice: "" };
  try {
    for await (const event of streamAnswer(provider, request, callWith({ ...settings, signal: controller.signal }))) {
      if (event.type === "done") seen.finish = event.finish;
      else seen[event.type] += event.text;
      if (event.type === abortAt) setImmediate(() => controller.abort());
    }
  } catch (error) {
    Object.assign(seen, { code: error.code, message: error.message, hint: error.hint });
  }
  return seen;
}

test("retries a passing fault, with a notice", async () => {
  expect(await ask(serve(busy("0"), new Response(piece("Yes", "stop"))))).toEqual({
    notice: "acme answered HTTP 503: Busy. Retrying in 0 s (1 of 2).",
    text: "Yes",
    finish: "stop",
  });
});

test("stops when the retries are spent, and never retries after text", async () => {
  const down = serve(busy("0"), busy("0"), busy("0"));
  expect(await ask(down)).toMatchObject({ code: "provider" });
  expect(down.requests).toHaveLength(3);
  expect(await ask(serve(new Response(piece("Ye"))))).toMatchObject({ text: "Ye", notice: "", code: "broken_stream" });
});

test("ends at the end marker, though the connection stays open", async () => {
  expect(await ask(serve(unending(`${piece("Yes")}data: [DONE]\n\n`)))).toMatchObject({ text: "Yes", finish: "stop" });
});

test("gives up on silence", async () => {
  expect(await ask(serve(new Promise(() => {})), { timeout: 0.05 })).toMatchObject({ code: "timeout" });
  expect(await ask(serve(unending(piece("Ye"))), { timeout: 0.05 })).toMatchObject({ code: "timeout" });
});

test("is interrupted in a stream and in a backoff", async () => {
  expect(await ask(serve(unending(piece("Ye"))), { abortAt: "text" })).toMatchObject({ code: "interrupted" });
  expect(await ask(serve(busy("59")), { abortAt: "notice" })).toMatchObject({ code: "interrupted" });
});

test.each([
  ["gpt-5.5-pro", "responses"],
  ["gpt-5.1-codex-max", "responses"],
  ["o3-deep-research", "responses"],
  ["gpt-6-luna", "chat/completions"],
])("sends %s to /%s, and keeps the base URL's query", async (model, path) => {
  const provider = serve(busy("0"));
  await ask({ ...provider, baseUrl: `${provider.baseUrl}/v1?api-version=1` }, { model, retries: 0 });
  expect(provider.requests[0].url).toBe(`${provider.baseUrl}/v1/${path}?api-version=1`);
});

test("says how to start Ollama", async () => {
  const provider = serve();
  await provider.server.stop(true);
  const seen = await ask({ ...provider, api: "ollama" });
  expect(seen).toMatchObject({ code: "network", notice: "", hint: expect.stringContaining("ollama serve") });
});

test("getJson sends the protocol's headers and does not retry", async () => {
  const provider = { ...serve(Response.json({ data: [] }), busy("0"), new Response("<p>Hi")), api: "anthropic" };
  expect(await getJson(provider, "/v1/models", callWith())).toEqual({ data: [] });
  expect(provider.requests[0].headers.get("anthropic-version")).toBe("2023-06-01");
  await expect(getJson(provider, "/v1/models", callWith())).rejects.toThrow("HTTP 503");
  await expect(getJson(provider, "/v1/models", callWith())).rejects.toThrow("HTML page");
});

test("a program reads the prompt and prints the answer", async () => {
  const seen = await ask(program("process.stdin.pipe(process.stdout)"));
  expect(seen).toMatchObject({ text: "Be brief.\n\n$(hi)\n", finish: "stop" });
});

test("a program that fails or is missing is reported", async () => {
  const seen = await ask(program("console.log('So'); process.stderr.write('No fuel'); process.exitCode = 3"));
  expect(seen).toMatchObject({ text: "So\n", code: "provider", message: expect.stringContaining("code 3: No fuel") });
  expect(await ask({ ...program(""), command: ["/no/such/program"] })).toMatchObject({ code: "config" });
});

test("an interrupt ends even a program that ignores SIGTERM", async () => {
  const script = "process.on('SIGTERM', () => {}); console.log(String(process.pid)); setTimeout(() => {}, 30000)";
  const seen = await ask(program(script), { abortAt: "text" });
  expect(seen.code).toBe("interrupted");
  expect(() => process.kill(Number(seen.text), 0)).toThrow("ESRCH");
});
