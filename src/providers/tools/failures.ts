// The failures that only a request with tools can meet.
import { YoError } from "../../system/errors.ts";
import { mayBeLocalServer } from "../local/is-local.ts";
import { ignoresTools } from "../local/server.ts";
import { NoTools } from "../no-tools.ts";
import type { CallOptions, ChatRequest, Provider, StreamEvent } from "../types.ts";
import { ProviderFailure } from "../wire/failures.ts";
import { messageParts } from "./collect.ts";

const CANNOT_CALL = [
  // Ollama, DeepSeek and Bedrock.
  /(?:not|n't) support (?:the use of )?(?:tools?\b|function[ _-]?call)/i,
  // Groq, OpenAI, Gemini and Mistral.
  /\b(?:tools?|tool[ _-](?:call(?:ing|s)?|use)|function[ _-]call(?:ing|s)?)\W{0,2} (?:is |are )?(?:currently )?(?:not (?:yet |currently )?(?:supported|enabled|available)|unsupported)/i,
  /(?:unsupported|unrecognized|unknown) (?:param(?:eter)?|request argument supplied|field):? \W?tools(?![\w.[])/i,
  // llama-server, vLLM and OpenRouter.
  /requires --jinja|--enable-auto-tool-choice|--tool-call-parser|no endpoints found that support tool/i,
];
/** Source: https://github.com/BerriAI/litellm/issues/34569 */
const NEEDS_RESPONSES = /\btools\b.*\/v1\/responses/is;
/** Ollama, llama-server and Groq parse a call themselves, and fail the request when the model wrote a bad one. */
const BAD_CALL =
  /error parsing tool call|failed to parse (?:tool call|input at pos)|failed to call a function|tool call validation failed|tool choice is none, but/i;

/** Throws if a local server would take the tools and not show them to the model. */
export async function checkTemplate(
  provider: Provider,
  { model, messages }: ChatRequest,
  call: CallOptions,
): Promise<void> {
  // After a result, the model has shown that it can call.
  if (messages.at(-1)?.role === "tool" || provider.api === "ollama" || provider.api === "command") return;
  if (mayBeLocalServer(provider) && (await ignoresTools(provider, model, call))) {
    throw new NoTools(`${model} cannot call tools: its chat template in ${provider.name} has no place for them.`);
  }
}

/**
 * The end of a reply whose call the server could not parse, so that the model can be told. `text` came before it.
 * Throws when the model cannot call tools, and gives undefined for any other failure.
 */
export function readToolFailure(error: YoError, request: ChatRequest, text: string): StreamEvent | undefined {
  if (!(error instanceof ProviderFailure) || !["provider", "model_not_found"].includes(error.code)) return undefined;
  const { message } = error;
  if (BAD_CALL.test(message)) {
    const parts = messageParts([{ type: "tool_call", input: message }], text, "", request);
    return { type: "done", finish: "stop", usage: null, parts };
  }
  if (NEEDS_RESPONSES.test(message)) {
    const hint = 'Set api = "openai-responses" for this provider, or ask with --no-tools.';
    throw new YoError("provider", message, hint, { cause: error });
  }
  if (!text && CANNOT_CALL.some((words) => words.test(message))) {
    throw new NoTools(`${request.model} cannot call tools. ${message}`);
  }
  return undefined;
}
