import { interrupted, YoError } from "../../system/errors.ts";
import { bodyChunks, httpRequest, NetworkError, readBounded } from "../../system/http.ts";
import type { JsonRecord } from "../../system/json.ts";
import type { CallOptions, Provider } from "../types.ts";
import type { Watchdog } from "./watchdog.ts";

const ERROR_BODY_LIMIT = 64 * 1024;
const LOADING_POLL_MS = 500;

interface Target {
  path: string;
  body?: JsonRecord;
  model?: string;
}

/** Joins the paths, and keeps the queries of both: Azure's base URL may carry `api-version`. */
function endpoint(baseUrl: string, pathAndQuery: string): string {
  const [base = "", ...baseQuery] = baseUrl.split("?");
  const [path = "", ...query] = pathAndQuery.split("?");
  const queries = [baseQuery.join("?"), query.join("?")].filter(Boolean).join("&");
  return base.replace(/\/+$/, "") + path + (queries && `?${queries}`);
}

interface Addressed {
  url: string;
  headers: Record<string, string>;
  json?: string;
}

/** A request as it leaves, for sending and for `--dry-run` alike. */
export function addressed({ api, baseUrl, headers }: Provider, { path, body }: Target): Addressed {
  return {
    url: endpoint(baseUrl, path),
    headers: { ...(api === "anthropic" && { "anthropic-version": "2023-06-01" }), ...headers },
    json: body && JSON.stringify(body),
  };
}

function withStartHint(error: unknown, { api, name }: Provider): unknown {
  if (!(error instanceof NetworkError) || error.reason !== "refused") return error;
  const hint =
    api === "ollama"
      ? "Start Ollama with `ollama serve`, or set OLLAMA_HOST to where it runs."
      : `Start the server, or check base_url of ${name}.`;
  return new NetworkError("refused", `Could not reach ${name}. ${error.message}`, hint, error.cause);
}

async function send(
  provider: Provider,
  target: Target,
  call: CallOptions,
  watchdog: Watchdog,
): Promise<AsyncIterable<Uint8Array>> {
  if (call.signal.aborted) throw interrupted();
  const { signal } = watchdog;
  const { model } = target;
  const { url, headers, json } = addressed(provider, target);
  const request = { env: call.env, signal, headers, json, trace: call.trace };
  const response = await watchdog.wait(httpRequest(url, request)).catch((error) => {
    throw withStartHint(error, provider);
  });
  const chunks = watchdog.watch(bodyChunks(response, signal));
  if (response.ok) return chunks;

  const text = await readBounded(chunks, ERROR_BODY_LIMIT).then(
    ({ bytes }) => new TextDecoder().decode(bytes),
    (error) => {
      if (error instanceof YoError && error.code === "interrupted") throw error;
      return ""; // The status alone still says what went wrong.
    },
  );
  const { describeFailure } = await import("./failures.ts");
  throw describeFailure(provider, { status: response.status, headers: response.headers, body: text, model });
}

/**
 * Sends one request and gives the body of a successful reply. The caller closes `watchdog`.
 * A server that is loading its model gets as long as a silent one would.
 */
export async function openBody(
  provider: Provider,
  target: Target,
  call: CallOptions,
  watchdog: Watchdog,
): Promise<AsyncIterable<Uint8Array>> {
  for (let deadline: number | undefined; ; ) {
    try {
      return await send(provider, target, call, watchdog);
    } catch (error) {
      const [{ ProviderFailure }, { pause }] = await Promise.all([import("./failures.ts"), import("./retry.ts")]);
      if (!(error instanceof ProviderFailure && error.trouble === "loading" && call.notice)) throw error;
      if (deadline === undefined)
        call.notice(`${provider.name} is loading its model. Waiting up to ${call.timeout} s.`);
      deadline ??= performance.now() + call.timeout * 1000;
      if (performance.now() >= deadline) {
        const message = `Timed out: ${provider.name} was still loading its model after ${call.timeout} s.`;
        throw new YoError("timeout", message, "Ask again when it has loaded, or wait longer with --timeout SECONDS.");
      }
      await pause(LOADING_POLL_MS, call.signal);
    }
  }
}
