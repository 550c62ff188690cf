import { interrupted, messageOf, systemCode, YoError } from "./errors.ts";
import type { Env } from "./host.ts";

export interface HttpRequest {
  /** Names the proxy in an error. Bun reads the proxy variables itself. */
  env: Env;
  signal: AbortSignal;
  /** Sent to the first origin only. */
  headers?: Record<string, string>;
  /** Keeps `headers` from a redirect within that origin too. */
  dropsHeadersOnRedirect?: boolean;
  /** JSON text, which makes the request a POST. */
  json?: string;
  /** Throws to forbid an address that a redirect names. */
  checkRedirect?(url: URL): void;
  trace?(line: string): void;
}

type NetworkCause = "refused" | "unknown_host" | "tls" | "proxy" | "dropped";

export class NetworkError extends YoError {
  constructor(
    readonly reason: NetworkCause,
    message: string,
    hint: string,
    cause: unknown,
  ) {
    super("network", message, hint, { cause });
  }
}

/** Unless `verbose` is set, `BUN_CONFIG_VERBOSE_FETCH` prints every header, keys included. */
export const FETCH_SETTINGS = { redirect: "manual", timeout: false, verbose: false } as const;
const MAX_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];

export function isLoopback(url: string | URL): boolean {
  const host = URL.parse(String(url))?.hostname ?? "";
  return /^(?:(?:.+\.)?localhost\.?|127(?:\.\d+){3}|0\.0\.0\.0|\[::1?\]|\[::ffff:7f[\da-f]{2}:[\da-f]+\])$/.test(host);
}

/** The address without its password and query, either of which may be a secret. */
export function displayUrl(url: string | URL): string {
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}

/** The variable that sends `url` through a proxy, if one does. */
function proxyVariable(url: URL, env: Env): string | undefined {
  if (isLoopback(url)) return undefined;
  const exempt = (env.no_proxy || env.NO_PROXY || "").split(/[\s,]+/).map((entry) => entry.replace(/^\*?\./, ""));
  if (exempt.some((host) => host === "*" || host === url.host || `.${url.hostname}`.endsWith(`.${host}`))) {
    return undefined;
  }
  const name = `${url.protocol.slice(0, -1)}_proxy`;
  const general = ["all_proxy", "ALL_PROXY"].filter((candidate) => !/^socks/i.test(env[candidate] ?? ""));
  return [name, name.toUpperCase(), ...general].find((candidate) => env[candidate]);
}

function droppedHint(url: string | URL): string {
  return isLoopback(url)
    ? "The server on this machine may have stopped, crashed or run out of memory. See its log, and start it again."
    : "Check your network, then try again.";
}

export function networkError(error: unknown, url: URL, env: Env): NetworkError {
  const code = systemCode(error) ?? "";
  const detail = messageOf(error).replace(/\.? For more information, pass `verbose.*/s, "");
  const fail = (reason: NetworkCause, message: string, hint: string): NetworkError =>
    new NetworkError(reason, message, hint, error);
  if (/CERT|TLS|SSL|SIGNATURE|ISSUER|EPROTO/.test(code)) {
    const hint =
      "Check the address and this machine's clock. To trust a private CA, set NODE_EXTRA_CA_CERTS to its file.";
    return fail("tls", `No secure connection to ${url.host}: ${detail}`, hint);
  }
  const proxy = proxyVariable(url, env);
  if (proxy) {
    const message = `Could not reach ${url.host} through the proxy in ${proxy} (${code || "no reply"}).`;
    return fail("proxy", message, `Check ${proxy}, or add ${url.hostname} to NO_PROXY.`);
  }
  if (/REFUSED/i.test(code)) {
    return fail("refused", `Connection refused by ${url.host}.`, "Check the address, and that the server is running.");
  }
  if (code === "ENOTFOUND") {
    return fail("unknown_host", `Could not find the host ${url.hostname}.`, "Check the address and your network.");
  }
  return fail("dropped", `The connection to ${url.host} failed: ${detail}`, droppedHint(url));
}

function webAddress(address: string, base?: URL): URL | undefined {
  const url = URL.parse(address, base?.href);
  return url && /^https?:$/.test(url.protocol) ? url : undefined;
}

/** The caller's headers with yo's own. */
export function requestHeaders(values: Record<string, string> = {}, json?: string): Headers {
  const headers = new Headers({ "user-agent": "yo" });
  if (json !== undefined) headers.set("content-type", "application/json");
  for (const [name, value] of Object.entries(values)) {
    try {
      headers.set(name, value);
    } catch {
      // Bun's own message quotes the value, which may be a key.
      const hint = "Look for a line break or a stray character in the key or header.";
      throw new YoError("config", `The header ${JSON.stringify(name)} cannot be sent as it is written.`, hint);
    }
  }
  return headers;
}

function redirectTarget(location: string, from: URL, followed: number): URL {
  const refuse = (what: string): YoError => new YoError("network", `${from.host} ${what}.`, "Check the address.");
  const to = webAddress(location, from);
  if (!to) throw refuse("redirected to something that is not a web address");
  if (followed === MAX_REDIRECTS) throw refuse(`redirected more than ${MAX_REDIRECTS} times`);
  if (from.protocol === "https:" && to.protocol === "http:") throw refuse("redirected from HTTPS to plain HTTP");
  return to;
}

/** Resolves with the response of any status. It has no time limit: that is the business of `signal`. */
export async function httpRequest(address: string, request: HttpRequest): Promise<Response> {
  const { env, signal } = request;
  let { json: body, headers: ownHeaders } = request;
  let url = webAddress(address);
  if (!url) throw new YoError("input", "The address is not a web address.", "Start it with https:// or http://.");
  for (let followed = 0; ; followed++) {
    const method = body === undefined ? "GET" : "POST";
    const headers = requestHeaders(ownHeaders, body);
    const proxy = isLoopback(url) ? false : undefined;
    request.trace?.(`${method} ${displayUrl(url)}`);
    let response: Response;
    try {
      response = await fetch(url, { ...FETCH_SETTINGS, method, headers, body, signal, proxy });
    } catch (error) {
      throw signal.aborted ? interrupted() : networkError(error, url, env);
    }
    request.trace?.(`HTTP ${response.status} ${response.headers.get("content-type") ?? ""}`);
    const location = response.headers.get("location");
    if (!location || !REDIRECTS.includes(response.status)) return response;

    response.body?.cancel().catch(() => {});
    const next = redirectTarget(location, url, followed);
    request.checkRedirect?.(next);
    if (request.dropsHeadersOnRedirect || next.origin !== url.origin) ownHeaders = undefined;
    if (response.status === 303) body = undefined;
    url = next;
  }
}

/**
 * Makes the TLS handshake for a later request. Bun would do so past a proxy. Plain HTTP has little to gain, and a request
 * that overtakes it opens a second connection, which a local server that takes one at a time would never answer.
 */
export function preconnect(address: string, env: Env): void {
  const { protocol, origin } = new URL(address);
  const hasProxy = Object.keys(env).some((name) => /^(?:https?|all)_proxy$/i.test(name) && env[name]);
  if (protocol === "https:" && !hasProxy) fetch.preconnect(origin);
}

/** The body as it arrives. Leaving the loop early closes the connection. */
export async function* bodyChunks(response: Response, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  if (!response.body) return;
  const reader = response.body.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch (error) {
    if (signal.aborted) throw interrupted();
    const message = `The connection to ${URL.parse(response.url)?.host ?? "the server"} broke off during the reply.`;
    throw new NetworkError("dropped", message, droppedHint(response.url), error);
  } finally {
    reader.cancel().catch(() => {});
  }
}

/** Reads no further than `limit` bytes. `isComplete` is false when there was more. */
export async function readBounded(
  chunks: AsyncIterable<Uint8Array>,
  limit: number,
): Promise<{ bytes: Buffer; isComplete: boolean }> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    parts.push(chunk);
    size += chunk.length;
    if (size > limit) return { bytes: Buffer.concat(parts, limit), isComplete: false };
  }
  return { bytes: Buffer.concat(parts), isComplete: true };
}
