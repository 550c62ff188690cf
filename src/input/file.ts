import { closeSync, openSync, readSync, type Stats, statSync } from "node:fs";
import { systemCode, YoError } from "../system/errors.ts";
import { describeFileFault } from "../system/file-faults.ts";
import type { Env } from "../system/host.ts";

const CHUNK_BYTES = 64 * 1024;
const MISSING = ["ENOENT", "ENOTDIR", "ENAMETOOLONG"];

export class UnreadableFile extends YoError {
  constructor(path: string, cause: unknown) {
    const reason = describeFileFault(cause).cause;
    super("input", `Could not read ${path}: ${reason}.`, "Check the path and its permissions.", { cause });
  }
}

/** Undefined when nothing is there. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch (error) {
    if (MISSING.includes(systemCode(error) ?? "")) return undefined;
    throw new UnreadableFile(path, error);
  }
}

/** Reads a `file:` URL, and the `~` that a shell leaves alone in quotes and in `--file=~/notes`. */
export function localPath(source: string, env: Env): string {
  if (/^file:\/\/\//i.test(source) && URL.canParse(source)) return Bun.fileURLToPath(source);
  const home = env.HOME ?? env.USERPROFILE;
  return home && /^~[/\\]/.test(source) && !statOf(source) ? home + source.slice(1) : source;
}

/** Reads to the end rather than by size, because a pipe such as `<(cmd)` and the files of /proc have none. */
export async function* fileChunks(path: string): AsyncGenerator<Uint8Array> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let count = readSync(descriptor, buffer); count > 0; count = readSync(descriptor, buffer)) {
      yield Buffer.from(buffer.subarray(0, count));
    }
  } catch (error) {
    throw new UnreadableFile(path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
