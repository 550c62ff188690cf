// Reads a finished answer's token counts for what the server did not say: that it cut the input, or ran out of room.
import type { Usage } from "../../message.ts";
import { asNumber, asRecord } from "../../system/json.ts";
import { type WireRequest, withSchemaInPrompt } from "../protocols/protocol.ts";
import type { CallOptions, ChatRequest, Cut, Provider, StreamEvent } from "../types.ts";
import { CUT_BY_CAP, cutByContext } from "../wire/cut.ts";
import type { Reply } from "../wire/reply.ts";
import { mayBeLocalServer } from "./is-local.ts";
import { fewestTokens } from "./tokens.ts";

/** llama.cpp rounds a context up to a multiple of this, so none is smaller. */
const CONTEXT_UNIT = 256;
/** A shorter exchange fits any usual context, and is not worth a request to find out. */
const LONG_EXCHANGE = 2048;
/** Room for a tokenizer that packs text more tightly than any known today. */
const FAR_BELOW = 0.75;
/** Ollama ends an endless answer after this many contexts (ollama/ollama v0.24.0, llm/server.go). */
const MOST_CONTEXTS = 10;

const USE_OLLAMA_API = 'Use -p ollama or api = "ollama", with which yo can enlarge the context.';

interface Sent {
  provider: Provider;
  request: ChatRequest;
  wire: WireRequest;
}

interface ServerContext {
  size: number;
  server: "ollama" | "llama-server";
}

function capOf({ request, wire: { body } }: Sent): number | undefined {
  const sent = body.max_tokens ?? body.max_completion_tokens ?? body.max_output_tokens;
  return asNumber(sent ?? asRecord(body.options).num_predict) ?? request.maxTokens;
}

/** The servers stop within a token of the end. */
const isRound = (tokens: number): boolean => (tokens + 1) % CONTEXT_UNIT <= 2;

function mayBeFull({ provider, request }: Sent, { input, output }: Usage, isCutShort: boolean): boolean {
  const total = input + output;
  // Ollama's /v1 routes drop whole turns, which can leave a count that looks harmless.
  const mayLackTurns = request.messages.length > 1 && provider.api !== "ollama" && mayBeLocalServer(provider);
  if (mayLackTurns && input > 0 && fewestTokens(request) > Math.max(input, CONTEXT_UNIT)) return true;
  if (total < CONTEXT_UNIT - 1) return false;
  // Ollama's own API is told to drop nothing, and says when it stops early.
  if (provider.api === "ollama") return isCutShort;
  return mayBeLocalServer(provider) && (isCutShort || total >= LONG_EXCHANGE || isRound(total) || isRound(input));
}

async function contextOf(
  { provider, request: { model } }: Sent,
  call: CallOptions,
): Promise<ServerContext | undefined> {
  const { llamaServerContext, loadedContext } = await import("./server.ts");
  const loaded = await loadedContext(provider, model, call);
  if (loaded) return { size: loaded, server: "ollama" };
  const size = provider.api === "ollama" ? undefined : await llamaServerContext(provider, model, call);
  return size ? { size, server: "llama-server" } : undefined;
}

/** A warning, if the counts show that the model did not see all that was sent. */
function lostInput({ provider, request }: Sent, usage: Usage, context: ServerContext | undefined): string | undefined {
  const { name, api } = provider;
  const { input, output, cachedInput = 0 } = usage;
  const isOllama = context?.server === "ollama";
  // From an unknown server, a tiny count is a placeholder or leaves out a cached prompt.
  if (api === "ollama" || (!isOllama && input < CONTEXT_UNIT)) return undefined;
  const advice = isOllama ? USE_OLLAMA_API : "Send less, or give the server a larger context.";
  if (isOllama && input >= context.size) {
    return `${name} cut the input to its context of ${context.size} tokens, so the model did not see all of it. ${advice}`;
  }
  // Some servers count cached tokens apart from the input. Counting them twice can only spare a warning.
  const read = input + cachedInput;
  const sent = fewestTokens(withSchemaInPrompt(request));
  if (read < sent * (isOllama ? 1 : FAR_BELOW)) {
    return `${name} read only ${input} tokens of the ${sent} or more that were sent, so it seems to have cut the input. ${advice}`;
  }
  if (isOllama && input + output > context.size + 1) {
    return `${name} filled its context of ${context.size} tokens during the answer, and dropped the start of the input to go on. ${advice}`;
  }
  return undefined;
}

async function fullContext(
  { provider, request }: Sent,
  { size, server }: ServerContext,
  call: CallOptions,
): Promise<Cut> {
  if (server === "llama-server") return cutByContext(size, "Send less, or start llama-server with a larger -c.");
  const { ollamaModel } = await import("./server.ts");
  if ((await ollamaModel(provider, request.model, call))?.largestContext === size) return cutByContext(size);
  if (provider.api !== "ollama") return cutByContext(size, USE_OLLAMA_API);
  return cutByContext(size, "Send less, or make room with a larger -n or OLLAMA_CONTEXT_LENGTH.");
}

/** Corrects `reply.finish`, says in `reply.cut` what ended the answer, and yields any warning. */
export async function* reviewReply(reply: Reply, sent: Sent, call: CallOptions): AsyncGenerator<StreamEvent> {
  const { usage } = reply;
  if (!usage) return;
  const cap = capOf(sent);
  // Both servers call every answer through Responses "completed", whatever ended it.
  const hidesFinish = sent.wire.path.startsWith("/responses") && mayBeLocalServer(sent.provider);
  if (hidesFinish && usage.output === cap) reply.finish = "length";
  if (reply.finish === "length" && cap !== undefined && cap > 0 && usage.output >= cap) reply.cut ??= CUT_BY_CAP;

  const isCutShort = reply.finish === "length" && !reply.cut;
  const context = mayBeFull(sent, usage, isCutShort) ? await contextOf(sent, call) : undefined;
  if (context && !reply.cut && usage.input + usage.output >= context.size - 1) {
    const hasEnded = context.server === "llama-server" || usage.output >= context.size * MOST_CONTEXTS;
    if (hidesFinish && hasEnded) reply.finish = "length";
    if (reply.finish === "length") reply.cut = await fullContext(sent, context, call);
  }
  const text = lostInput(sent, usage, context);
  if (text) yield { type: "warning", text };
}
