import type { Api } from "../config/types.ts";
import { interrupted, YoError } from "../system/errors.ts";
import { type Protocol, type WireRequest, withSchemaInPrompt } from "./protocols/protocol.ts";
import type { CallOptions, ChatRequest, Provider, StreamEvent } from "./types.ts";
import { readStream } from "./wire/read-stream.ts";
import { openBody } from "./wire/transport.ts";
import { Watchdog } from "./wire/watchdog.ts";

type HttpApi = Exclude<Api, "command">;

const PROTOCOLS: Record<HttpApi, () => Promise<Protocol>> = {
  "openai-chat": () => import("./protocols/openai-chat.ts"),
  "openai-responses": () => import("./protocols/openai-responses.ts"),
  anthropic: () => import("./protocols/anthropic.ts"),
  gemini: () => import("./protocols/gemini.ts"),
  ollama: () => import("./protocols/ollama.ts"),
};

const RESPONSES_ONLY = /^(?:o\d+|gpt-[\d.]+)(?:-[a-z]+)*-(?:pro|codex|cyber)\b|^codex-|deep-research|computer-use/;

/** Chooses the protocol of a provider that speaks HTTP, and puts the request in its form. */
export async function prepareRequest(
  { api, quirks }: Provider,
  request: ChatRequest,
): Promise<{ protocol: Protocol; wire: WireRequest }> {
  const needsResponses = api === "openai-chat" && quirks.hasResponsesOnlyModels && RESPONSES_ONLY.test(request.model);
  const protocol = await PROTOCOLS[needsResponses ? "openai-responses" : (api as HttpApi)]();
  return { protocol, wire: protocol.buildRequest(withSchemaInPrompt(request), quirks) };
}

async function* tryOnce(provider: Provider, request: ChatRequest, call: CallOptions): AsyncGenerator<StreamEvent> {
  const { model } = request;
  const watchdog = new Watchdog(provider.name, call);
  try {
    if (provider.api === "command") {
      const { runCommand } = await import("./protocols/command.ts");
      return yield* runCommand(provider, request, call, watchdog);
    }
    const { protocol, wire } = await prepareRequest(provider, request);
    const chunks = await openBody(provider, { ...wire, model }, call, watchdog);
    yield* readStream(chunks, protocol, provider, model);
  } finally {
    watchdog.close();
  }
}

/** Asks one question. A passing fault is tried again, but only until the first text, which cannot be taken back. */
export async function* streamAnswer(
  provider: Provider,
  request: ChatRequest,
  call: CallOptions,
): AsyncGenerator<StreamEvent> {
  let hasText = false;
  for (let retries = 0; ; retries++) {
    try {
      for await (const event of tryOnce(provider, request, call)) {
        hasText ||= event.type === "text";
        yield event;
      }
      return;
    } catch (error) {
      if (call.signal.aborted) throw interrupted();
      if (hasText || retries >= call.retries || !(error instanceof YoError)) throw error;
      const { pause, retryDelay } = await import("./wire/retry.ts");
      const delay = retryDelay(error, retries);
      const plan = `Retrying in ${Number((delay / 1000).toFixed(1))} s (${retries + 1} of ${call.retries}).`;
      yield { type: "notice", text: `${error.message.replace(/[.!?…]?$/, (stop) => stop || ".")} ${plan}` };
      await pause(delay, call.signal);
    }
  }
}
