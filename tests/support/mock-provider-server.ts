// A loopback server that speaks all five wire protocols. It needs no test runner.
import { createServer } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { setTimeout as sleep } from "node:timers/promises";
import { scriptCalls } from "./mock-provider-calls.ts";
import { errorBody, modelList, streamedReply, wholeReply } from "./mock-provider-replies.ts";
import { checkAuthentication, checkRequest, Rejection } from "./mock-provider-rules.ts";
import { checkTools } from "./mock-provider-tools.ts";
import { conversation } from "./mock-provider-turns.ts";

export const APIS = ["openai-chat", "openai-responses", "anthropic", "gemini", "ollama"];
export const DEFAULT_REPLY = "Hello from the mock.";
export const MOCK_KEY = "mock-key-7f3a91c2d85e";
export const MOCK_MODEL = "mock-model";

const COMMON_MODELS = [MOCK_MODEL, "other-model"];
const MODELS = {
  openai: [...COMMON_MODELS, "gpt-6-luna", "gpt-5.6-luna", "gpt-4o", "o3", "o3-pro", "text-embedding-3-small"],
  anthropic: [...COMMON_MODELS, "claude-haiku-5-5", "claude-haiku-4-5"],
  gemini: [...COMMON_MODELS, "gemini-3.5-flash-lite", "gemini-flash-lite-latest", "gemini-embedding-001"],
  ollama: [...COMMON_MODELS, "nomic-embed-text:latest"],
};

const ROUTES = [
  ["POST", /\/chat\/completions$/, "openai-chat"],
  ["POST", /\/responses$/, "openai-responses"],
  ["POST", /^\/v1\/messages$/, "anthropic"],
  ["POST", /^\/v1beta\/models\/([^/:]+):streamGenerateContent$/, "gemini"],
  ["POST", /^\/api\/chat$/, "ollama"],
  ["GET", /^\/api\/tags$/, "ollama"],
  ["GET", /^\/v1beta\/models$/, "gemini"],
  ["GET", /\/models$/, "openai-chat"],
];

/** What yo asks a server that may be Ollama or llama-server. The mock serves none, as behind a proxy, and logs none. */
const PROBES = /^\/(?:api\/(?:show|ps|version)|props)$/;

/** For a reply's `hold`: the reply stops after its first chunk until `release()`. */
export function gate() {
  let release = () => {};
  const released = new Promise((resolve) => {
    release = () => resolve(undefined);
  });
  return Object.assign(released, { release });
}

/**
 * Options: `key` (null accepts any caller), `models` (replaces every catalogue), `pageSize`, `port`, `tls`,
 * `vendor` ("azure", "deepseek", "gemini", "groq" or "mistral", for their quirks), `defaultReply` and `holdList` (a promise that lists await).
 *
 * A reply is a string, or an object with any of:
 * - `text` or `chunks`, `reasoning`, `finish` ("stop", "length", "refusal"), `usage: {input, output, reasoning}`
 * - `status`, `headers`, and `body` (sent as is) or `message` (sent in the protocol's error shape)
 * - `hold`: a promise awaited after the first chunk; `holdHeaders`: one awaited before anything is sent
 * - `cut`: "close" (or true) ends with no end marker, "reset" drops the connection
 * - `error`: a message sent in the stream after the chunks
 * - `json: true`: one JSON reply, as if `stream` were ignored
 * - `seed`: splits the bytes at random places
 * - `calls`: tool calls, each `{name, input}`. A call's `id` replaces the mock's (null sends none), and its `json`
 *   replaces the text of its arguments where a protocol sends text. With calls, `reasoning` is signed, `redacted: true`
 *   adds Anthropic's hidden block, and `finish` may be one of Gemini's own. On OpenAI's chat API, `firstIndex` (a
 *   number, or null for none) and `lateName: true` copy the quirks of compatible servers.
 *
 * Each of `requests` has the fields that `conversation` gives, and `rejected` if it was refused. A model whose name
 * starts with "no-tools" refuses tools.
 */
export async function startMockProvider(options = {}) {
  const { key = MOCK_KEY, vendor, pageSize = 2, defaultReply = DEFAULT_REPLY } = options;
  const requests = [];
  const queue = [];
  const issued = [];

  async function handle(incoming, response) {
    const target = new URL(incoming.url, "http://mock");
    const { method, headers } = incoming;
    const body = await readJson(incoming);
    const route = ROUTES.find(([verb, pattern]) => verb === method && pattern.test(target.pathname));
    const api = method === "GET" && headers["anthropic-version"] && route ? "anthropic" : route?.[2];
    const model = api === "gemini" ? route[1].exec(target.pathname)[1] : body?.model;
    const request = { method, path: incoming.url, headers, body, api, model, system: "", messages: [] };
    if (!PROBES.test(target.pathname)) requests.push(request);
    if (!api) return response.writeHead(404).end("404 page not found");
    const models = options.models ?? MODELS[api.split("-")[0]];
    try {
      checkAuthentication(request, { key, vendor });
      if (method === "GET") {
        await options.holdList;
        return sendJson(response, 200, modelList(api, models, target.searchParams, pageSize));
      }
      checkRequest(request, { models, vendor });
      Object.assign(request, conversation(api, body));
      checkTools(request, { issued, vendor });
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      request.rejected = error.message;
      return sendJson(response, error.status, error.body ?? errorBody(api, error.status, error.message, error.code));
    }
    const script = scriptOf(request, queue.shift() ?? defaultReply, vendor);
    if (script.calls) issued.push({ request, script });
    await send(response, request, script);
  }

  const listener = (incoming, response) =>
    handle(incoming, response).catch((error) => {
      if (!response.headersSent) response.writeHead(418);
      response.end(`The mock failed: ${error.stack}`);
    });
  const server = options.tls ? createSecureServer(options.tls, listener) : createServer(listener);
  await new Promise((ready) => server.listen(options.port ?? 0, "127.0.0.1", ready));
  const { port } = server.address();
  const url = `${options.tls ? "https" : "http"}://127.0.0.1:${port}`;
  const baseUrl = (api) => (api.startsWith("openai") ? `${url}/v1` : url);

  return {
    url,
    port,
    baseUrl,
    requests,
    reply: (...replies) => void queue.push(...replies),
    /** A config.toml that selects this server as the provider "mock". It ends inside `[providers.mock]`. */
    config: (api = "openai-chat") =>
      [
        'provider = "mock"',
        `model = "${MOCK_MODEL}"`,
        "",
        "[providers.mock]",
        `api = "${api}"`,
        `base_url = "${baseUrl(api)}"`,
        ...(key === null || api === "ollama" ? [] : [`api_key = "${key}"`]),
        "",
      ].join("\n"),
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

async function readJson(incoming) {
  const parts = [];
  for await (const part of incoming) parts.push(part);
  try {
    return JSON.parse(Buffer.concat(parts).toString());
  } catch {
    return undefined;
  }
}

function sendJson(response, status, body, headers = {}) {
  response.writeHead(status, { "content-type": "application/json", ...headers });
  response.end(typeof body === "string" ? body : JSON.stringify(body));
}

function scriptOf(request, given, vendor) {
  const reply = typeof given === "string" ? { text: given } : given;
  return {
    finish: reply.calls ? "calls" : "stop",
    usage: { input: 11, output: 7 },
    ...reply,
    ...(reply.calls && scriptCalls(request, reply, vendor)),
    chunks: reply.chunks ?? (reply.text ?? (reply.calls ? "" : DEFAULT_REPLY)).split(/(?<= )/).filter(Boolean),
    reasoning: [reply.reasoning ?? []].flat(),
    vendor,
  };
}

async function send(response, request, reply) {
  await reply.holdHeaders;
  if (reply.status || reply.body !== undefined) {
    const body = reply.body ?? errorBody(request.api, reply.status, reply.message ?? "The mock was told to fail.");
    return sendJson(response, reply.status ?? 200, body, reply.headers);
  }
  if (reply.json || request.body.stream === false)
    return sendJson(response, 200, wholeReply(request, reply), reply.headers);

  const { type, opening, chunks, ending } = streamedReply(request, reply);
  const write = writer(response, reply.seed);
  response.writeHead(200, { "content-type": type, ...reply.headers });
  await write([...opening, ...chunks.slice(0, 1)]);
  await reply.hold;
  await write([...chunks.slice(1), ...(reply.cut ? [] : ending)]);
  if (reply.cut !== "reset") return response.end();
  // Lets what was written leave before the connection goes.
  await sleep(50);
  response.socket.destroy();
}

function writer(response, seed) {
  let state = seed;
  return async (frames) => {
    if (seed === undefined) {
      for (const frame of frames) response.write(frame);
      return;
    }
    const bytes = Buffer.from(frames.join(""));
    for (let start = 0; start < bytes.length; ) {
      state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
      // Always stops inside the next multi-byte character, if there is one in reach.
      const piece = bytes.subarray(start, start + 1 + ((state >>> 16) % 64));
      const length = piece.findIndex((byte) => byte >= 0xc0) + 1 || piece.length;
      response.write(piece.subarray(0, length));
      start += length;
      // Without a pause the pieces would arrive as one packet.
      await sleep(1);
    }
  };
}
