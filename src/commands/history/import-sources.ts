import { join } from "node:path";
import { badImport } from "../../history/imported.ts";
import { isDatabase } from "../../history/rust-database.ts";
import { fileChunks, localPath, statOf } from "../../input/file.ts";
import { type Limit, pastLimit } from "../../input/limits.ts";
import { stdinChunks } from "../../input/stdin.ts";
import { isBinary } from "../../system/decode.ts";
import { YoError } from "../../system/errors.ts";
import type { Host } from "../../system/host.ts";
import { readBounded } from "../../system/http.ts";
import { configFolder, homeFolder } from "../../system/paths.ts";
import type { Reporter } from "../../terminal/reporter.ts";

export interface Source {
  label: string;
  bytes: Buffer;
  /** Known for a regular file. */
  path?: string;
  modified?: Date;
}

const RUST_FILES = ["history.txt", "chats.db"];
const ENOUGH_TO_JUDGE = 512;
const LIMIT: Limit = {
  bytes: 1024 ** 3,
  name: "1 GiB for an import",
  hint: "Divide it with split -C 500m, and import each part.",
};

/** Stops at the first chunk of an archive or a device, instead of reading up to the limit. */
async function* unlessBinary(chunks: AsyncIterable<Uint8Array>, label: string): AsyncGenerator<Uint8Array> {
  let isFirst = true;
  for await (const chunk of chunks) {
    if (isFirst && chunk.length >= ENOUGH_TO_JUDGE && isBinary(chunk)) {
      const start = Buffer.from(chunk.subarray(0, ENOUGH_TO_JUDGE));
      if (!isDatabase(start) && !start.toString().startsWith("Q: ")) {
        throw badImport(label, "this is neither text nor a SQLite database", "If it is compressed, unpack it first.");
      }
    }
    isFirst = false;
    yield chunk;
  }
}

async function read(chunks: AsyncIterable<Uint8Array>, label: string): Promise<Source> {
  const { bytes, isComplete } = await readBounded(unlessBinary(chunks, label), LIMIT.bytes);
  if (!isComplete) throw pastLimit(label, LIMIT);
  return { label, bytes };
}

async function readFile(path: string): Promise<Source> {
  const source = await read(fileChunks(path), path);
  const stats = statOf(path);
  return stats?.isFile() ? { ...source, path, modified: stats.mtime } : source;
}

function rustFiles(host: Host): string[] {
  // Early versions of that program ignore XDG_CONFIG_HOME.
  const folders = [...new Set([configFolder(host), join(homeFolder(host), ".config", "yo")])];
  for (const folder of folders) {
    const paths = RUST_FILES.map((name) => join(folder, name)).filter(statOf);
    if (paths.length > 0) return paths;
  }
  const message = `Nothing to import: there is no ${RUST_FILES.join(" or ")} in ${folders.join(" or ")}.`;
  throw new YoError("input", message, "Name a file: yo history import FILE");
}

/** The named files, else what is piped in, else the files of the Rust program. */
export async function findSources(
  files: string[],
  mayReadStdin: boolean,
  host: Host,
  reporter: Reporter,
): Promise<Source[]> {
  const [file] = files;
  if (file !== undefined && file !== "-") return Promise.all(files.map((each) => readFile(localPath(each, host.env))));
  if (file === "-" && host.stdin.kind() === "terminal") {
    throw new YoError("usage", "Standard input is a terminal.", "Pipe an export in, or name a file.");
  }
  if (file === "-" || mayReadStdin) {
    const piped = await read(stdinChunks(host.stdin, file === undefined, reporter), "Standard input");
    if (file === "-" || piped.bytes.length > 0) return [piped];
  }
  return Promise.all(rustFiles(host).map(readFile));
}
