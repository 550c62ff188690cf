import { hasImages } from "../message.ts";
import { interrupted, YoError } from "../system/errors.ts";
import { merged } from "../system/json.ts";
import { mayBeLocalServer } from "./local/is-local.ts";
import { reviewReply } from "./local/review.ts";
import { neededContext, SMALLEST_DEFAULT_CONTEXT } from "./local/tokens.ts";
import { chooseProtocol } from "./protocols/choose.ts";
import { type Protocol, type WireRequest, withSchemaInPrompt } from "./protocols/protocol.ts";
import type { CallOptions, ChatRequest, Provider, StreamEvent } from "./types.ts";
import { readStream } from "./wire/read-stream.ts";
import { openBody } from "./wire/transport.ts";
import { Watchdog } from "./wire/watchdog.ts";

/** Chooses the protocol of a provider that speaks HTTP, and puts the request in its form. */
export async function prepareRequest(
  provider: Provider,
  request: ChatRequest,
): Promise<{ protocol: Protocol; wire: WireRequest }> {
  const protocol = await chooseProtocol(provider, request);
  const { path, body } = protocol.buildRequest(withSchemaInPrompt(request), provider.quirks);
  return { protocol, wire: { path, body: provider.extraBody ? merged(body, provider.extraBody) : body } };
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
    yield* readStream(chunks, protocol, provider, model, (reply) =>
      reviewReply(reply, { provider, request, wire }, call),
    );
  } finally {
    watchdog.close();
  }
}

/** Only an image or a long prompt is worth asking the server about the model first. */
function needsFitting(provider: Provider, request: ChatRequest): boolean {
  const holdsImages = request.messages.some(hasImages);
  if (provider.api !== "ollama") return holdsImages && mayBeLocalServer(provider);
  return holdsImages || neededContext(withSchemaInPrompt(request)) > SMALLEST_DEFAULT_CONTEXT;
}

/** Asks one question. A passing fault is tried again, but only until the first text, which cannot be taken back. */
export async function* streamAnswer(
  provider: Provider,
  given: ChatRequest,
  call: CallOptions,
): AsyncGenerator<StreamEvent> {
  const toolFailures = given.tools?.length ? await import("./tools/failures.ts") : undefined;
  await toolFailures?.checkTemplate(provider, given, call);
  let request = given;
  if (request.messages.some(hasImages)) request = yield* (await import("./images.ts")).fitImages(provider, request);
  if (needsFitting(provider, request))
    request = yield* (await import("./local/fit.ts")).fitRequest(provider, request, call);
  let text = "";
  for (let retries = 0; ; ) {
    try {
      for await (const event of tryOnce(provider, request, call)) {
        if (event.type === "text") text += event.text;
        yield event;
      }
      return;
    } catch (error) {
      if (call.signal.aborted) throw interrupted();
      if (!(error instanceof YoError)) throw error;
      const ending = toolFailures?.readToolFailure(error, request, text);
      if (ending) return yield ending;
      if (text) throw error;
      const mended = yield* (await import("./local/fit.ts")).mendRequest(provider, request, error, call);
      if (mended) {
        request = mended;
        continue;
      }
      if (retries >= call.retries) throw error;
      const { pause, retryDelay } = await import("./wire/retry.ts");
      const delay = retryDelay(error, retries++);
      const plan = `Retrying in ${Number((delay / 1000).toFixed(1))} s (${retries} of ${call.retries}).`;
      yield { type: "notice", text: `${error.message.replace(/[.!?…]?$/, (stop) => stop || ".")} ${plan}` };
      await pause(delay, call.signal);
    }
  }
}
