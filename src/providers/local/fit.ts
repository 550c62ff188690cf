// Fits a request to an Ollama model, which would otherwise ignore an image or refuse text that it could hold.
import { hasImages, withoutImages } from "../../message.ts";
import { YoError } from "../../system/errors.ts";
import { asRecord } from "../../system/json.ts";
import { withSchemaInPrompt } from "../protocols/protocol.ts";
import type { CallOptions, ChatRequest, Provider, StreamEvent } from "../types.ts";
import { ProviderFailure } from "../wire/failures.ts";
import { defaultContext, isOllama, loadedContext, type ModelFacts, ollamaModel } from "./server.ts";
import { contextStep, LARGEST_CONTEXT, neededContext, SMALLEST_DEFAULT_CONTEXT } from "./tokens.ts";

const setsOwnContext = ({ extraBody }: Provider): boolean => asRecord(extraBody?.options).num_ctx !== undefined;

/** Null leaves the size to the server. Undefined leaves it to the estimate, when the server says too little. */
async function contextFor(
  needed: number,
  { largestContext = LARGEST_CONTEXT, ownContext, isRemote }: ModelFacts,
  provider: Provider,
  model: string,
  call: CallOptions,
): Promise<number | null | undefined> {
  if (isRemote) return null;
  const wanted = Math.min(needed, largestContext);
  if (ownContext && ownContext >= wanted) return null;
  const loaded = await loadedContext(provider, model, call);
  // Naming the size that is loaded saves a reload, and with it the cache of the earlier turns.
  if (loaded && loaded >= wanted) return loaded;
  const usual = ownContext ?? (loaded === undefined ? undefined : await defaultContext(provider, model, call));
  return usual && usual >= wanted ? null : Math.min(contextStep(wanted), largestContext);
}

/** The request as the model can take it. Throws if the question has an image that the model cannot see. */
export async function* fitRequest(
  provider: Provider,
  given: ChatRequest,
  call: CallOptions,
): AsyncGenerator<StreamEvent, ChatRequest> {
  const { model, messages } = given;
  const facts = (await isOllama(provider, call)) ? await ollamaModel(provider, model, call) : undefined;
  if (!facts) return given;
  let request = given;
  if (facts.capabilities?.includes("vision") === false && messages.some(hasImages)) {
    if (messages.slice(-1).some(hasImages)) {
      const hint = "Choose a model with vision, such as gemma3, with -m. Or leave the image out.";
      throw new YoError("provider", `${model} cannot read images.`, hint);
    }
    yield { type: "warning", text: `${model} cannot read images, so those of earlier turns were left out.` };
    request = { ...given, messages: messages.map(withoutImages) };
  }
  const needed = neededContext(withSchemaInPrompt(request));
  if (provider.api !== "ollama" || needed <= SMALLEST_DEFAULT_CONTEXT || setsOwnContext(provider)) return request;
  return { ...request, contextSize: await contextFor(needed, facts, provider, model, call) };
}

/** After Ollama found the request too long: the same with a larger context, if the model has one. */
async function withLargerContext(
  provider: Provider,
  request: ChatRequest,
  call: CallOptions,
): Promise<ChatRequest | undefined> {
  if (setsOwnContext(provider)) return undefined;
  const largest = (await ollamaModel(provider, request.model, call))?.largestContext;
  const tried = largest && (request.contextSize ?? (await loadedContext(provider, request.model, call)));
  if (!largest || !tried || tried >= largest) return undefined;
  const needed = Math.max(tried + 1, neededContext(withSchemaInPrompt(request)));
  const contextSize = Math.min(contextStep(needed), largest);
  return contextSize > tried ? { ...request, contextSize } : undefined;
}

/** The request to send in place of one that failed, if a change can help. */
export async function* mendRequest(
  provider: Provider,
  request: ChatRequest,
  error: YoError,
  call: CallOptions,
): AsyncGenerator<StreamEvent, ChatRequest | undefined> {
  const trouble = error instanceof ProviderFailure ? error.trouble : undefined;
  if (trouble === "no thinking" && request.effort) {
    yield { type: "notice", text: `${request.model} cannot think, so it is asked without an effort.` };
    return { ...request, effort: undefined };
  }
  if (trouble === "no memory" && request.contextSize) {
    // As too long a prompt, so that a conversation goes on without its oldest turns.
    const message = `A context of ${request.contextSize} tokens does not fit in memory. ${error.message}`;
    throw new YoError("context_length", message, error.hint, { cause: error });
  }
  const isTooLong = provider.api === "ollama" && error.code === "context_length";
  return isTooLong ? withLargerContext(provider, request, call) : undefined;
}
