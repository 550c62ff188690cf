import { YoError } from "../../system/errors.ts";
import { readBounded } from "../../system/http.ts";
import { type JsonRecord, parseJson } from "../../system/json.ts";
import type { CallOptions, Provider } from "../types.ts";
import { notAnApiReply } from "./framing.ts";
import { openBody } from "./transport.ts";
import { Watchdog } from "./watchdog.ts";

const LIMIT_MIB = 16;

/** One GET, or a POST of `body`, never retried. `pathAndQuery` follows the base URL and starts with a slash. */
export async function getJson(
  provider: Provider,
  pathAndQuery: string,
  call: CallOptions,
  body?: JsonRecord,
): Promise<unknown> {
  const { name } = provider;
  const watchdog = new Watchdog(name, call);
  try {
    const chunks = await openBody(provider, { path: pathAndQuery, body }, call, watchdog);
    const { bytes, isComplete } = await readBounded(chunks, LIMIT_MIB * 2 ** 20);
    if (!isComplete) {
      const message = `The reply from ${name} is over the limit of ${LIMIT_MIB} MiB.`;
      throw new YoError("limit", message, `Check base_url and api of ${name}.`);
    }
    const text = new TextDecoder().decode(bytes);
    const value = parseJson(text);
    if (value === undefined) throw notAnApiReply(name, text.slice(0, 65536));
    return value;
  } finally {
    watchdog.close();
  }
}
