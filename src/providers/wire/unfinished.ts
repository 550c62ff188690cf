import { YoError } from "../../system/errors.ts";
import { isLoopback } from "../../system/http.ts";
import { mayBeLocalServer } from "../local/is-local.ts";
import type { Provider } from "../types.ts";
import { ProviderFailure } from "./failures.ts";
import type { Reply } from "./reply.ts";

/**
 * Ollama drops the stream, with no reason given, after some 30 equal tokens in a row (ollama/ollama v0.24.0,
 * llm/server.go). It counts empty tokens too, which never arrive.
 */
const REPEATS_BEFORE_ABORT = 25;

/** Why a stream may have ended without its end marker. */
export function unfinishedAnswer(provider: Provider, reply: Reply): YoError {
  const { name, baseUrl } = provider;
  if (mayBeLocalServer(provider) && reply.repeats >= REPEATS_BEFORE_ABORT) {
    const message = `${name} stopped the answer because the model kept repeating itself.`;
    return new ProviderFailure(
      "broken_stream",
      message,
      "Rephrase the question, raise --temperature, or try another model with -m.",
    );
  }
  const message = `The stream from ${name} ended before the answer was complete.`;
  const suspect = isLoopback(baseUrl) ? "see the server's log: its model may have crashed or run out of memory" : "";
  const checks = [suspect, reply.hasText ? "" : `check base_url and api of ${name}`].filter(Boolean).join(". Also ");
  return new YoError("broken_stream", message, checks ? `Ask again. If it repeats, ${checks}.` : "Ask again.");
}
