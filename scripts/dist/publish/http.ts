import { messageOf } from "../../../src/system/errors.ts";
import { parseJson } from "../../../src/system/json.ts";
import { rateLimitSeconds } from "../../../src/update/rate-limit.ts";
import { TransientFailure } from "./context.ts";

export interface Reply {
  status: number;
  headers: Headers;
  bytes: Buffer;
}

export const jsonOf = ({ bytes }: Reply): unknown => parseJson(bytes.toString());

/** The whole reply. On a redirect to another host, `fetch` drops the Authorization header. */
export async function send(url: string, init: RequestInit, minutes = 1): Promise<Reply> {
  const what = `${init.method ?? "GET"} ${url}`;
  let reply: Reply;
  try {
    // Bun's own tracing would print the token.
    const response = await fetch(url, { ...init, verbose: false, signal: AbortSignal.timeout(minutes * 60_000) });
    reply = { status: response.status, headers: response.headers, bytes: Buffer.from(await response.arrayBuffer()) };
  } catch (error) {
    throw new TransientFailure(`${what} got no reply: ${messageOf(error)}`);
  }
  const { status, headers, bytes } = reply;
  const seconds = rateLimitSeconds(status, headers, bytes);
  if (seconds !== undefined) {
    const failure = new TransientFailure(`${what} met a rate limit.`, `Wait ${seconds} s, then run this again.`);
    failure.waitMs = seconds * 1000;
    throw failure;
  }
  if (status >= 500) throw new TransientFailure(`${what} failed with HTTP ${status}.`);
  return reply;
}
