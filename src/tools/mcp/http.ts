import { StreamableHTTPClientTransport, type Transport } from "@modelcontextprotocol/client";
import type { McpServerSettings } from "../../config/types.ts";
import type { Env } from "../../system/host.ts";
import { FETCH_SETTINGS, isLoopback, networkError, requestHeaders } from "../../system/http.ts";
import type { Allowance } from "./allowance.ts";

export function httpTransport(
  { url = "", headers }: McpServerSettings,
  env: Env,
  allowance: Allowance,
  fail: (cause: unknown) => void,
): Transport {
  const meter = (chunk: Uint8Array, controller: TransformStreamDefaultController<Uint8Array>): void => {
    try {
      allowance.spend(chunk);
      controller.enqueue(chunk);
    } catch (error) {
      fail(error);
      throw error;
    }
  };
  return new StreamableHTTPClientTransport(new URL(url), {
    requestInit: { headers: Object.fromEntries(requestHeaders(headers)) },
    async fetch(address, init) {
      const proxy = isLoopback(address) ? false : undefined;
      const response = await fetch(address, { ...init, ...FETCH_SETTINGS, proxy }).catch((error) => {
        throw init?.signal?.aborted ? error : networkError(error, new URL(address), env);
      });
      return response.body
        ? new Response(response.body.pipeThrough(new TransformStream({ transform: meter })), response)
        : response;
    },
  });
}
