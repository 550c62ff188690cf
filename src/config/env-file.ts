import { createReadStream, statSync } from "node:fs";
import { parseEnv } from "node:util";
import { decodeText, isBinary, isEncodingGuessed } from "../system/decode.ts";
import { messageOf, YoError } from "../system/errors.ts";
import { describeFileFault } from "../system/file-faults.ts";
import type { Env } from "../system/host.ts";
import { readBounded } from "../system/http.ts";

const LIMIT = 1024 * 1024;
const PROXY_VARIABLE = /^(?:https?|no)_proxy$/i;

function unreadable(path: string, cause: string): YoError {
  return new YoError("input", `Could not read ${path}: ${cause}.`, "Give --env-file a text file of NAME=value lines.");
}

/** The variables of a dotenv file, with nothing expanded or run. It may be a pipe, as in `<(op inject …)`. */
async function readEnvFile(path: string, warn: (text: string) => void): Promise<Env> {
  const { bytes, isComplete } = await readBounded(createReadStream(path), LIMIT).catch((error: unknown) => {
    throw unreadable(path, describeFileFault(error).cause);
  });
  if (!isComplete) throw unreadable(path, "it is over the 1 MiB limit");
  const text = decodeText(bytes).replaceAll("\r", "\n");
  if (isBinary(bytes) || text.includes("\0")) throw unreadable(path, "it is not text");
  if (isEncodingGuessed(bytes)) warn(`${path} is not valid UTF-8, so its non-ASCII text may be misread.`);
  return parseEnv(text);
}

/** `env`, plus those variables of the file that it lacks. */
export async function withEnvFile(env: Env, path: string, warn: (text: string) => void): Promise<Env> {
  const merged = { ...(await readEnvFile(path, warn)), ...env };
  // Bun's fetch takes these from the process itself.
  for (const [name, value] of Object.entries(merged)) {
    if (PROXY_VARIABLE.test(name) && !env[name.toLowerCase()] && !env[name.toUpperCase()]) process.env[name] = value;
  }
  // Windows looks names up in any case, which a plain copy would not: its PATH is spelled Path.
  return new Proxy(merged, { get: (all, name: string) => env[name] ?? all[name] });
}

/** The variables of `./.env`. The user did not ask for it, so whatever is wrong with it is no error. */
export async function readLocalEnv(trace: (line: string) => void): Promise<Env> {
  try {
    const stats = statSync(".env", { throwIfNoEntry: false });
    // Reading a FIFO or a device may never end, nor may a link into /proc, whose files have no size.
    if (stats?.isFile() && stats.size > 0) return await readEnvFile("./.env", trace);
    if (stats) trace("./.env is empty or not a file");
  } catch (error) {
    trace(messageOf(error));
  }
  return {};
}
