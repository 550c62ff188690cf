import type { Database } from "bun:sqlite";
import { createReadStream } from "node:fs";
import { join } from "node:path";
import type { Source } from "../../history/import.ts";
import { badImport } from "../../history/imported.ts";
import { isDatabase } from "../../history/rust-database.ts";
import { Spool } from "../../history/scratch.ts";
import { fileChunks, localPath, statOf } from "../../input/file.ts";
import { type Limit, pastLimit } from "../../input/limits.ts";
import { stdinChunks } from "../../input/stdin.ts";
import { isBinary } from "../../system/decode.ts";
import { YoError } from "../../system/errors.ts";
import type { Host } from "../../system/host.ts";
import { configFolder, homeFolder } from "../../system/paths.ts";
import type { Reporter } from "../../terminal/reporter.ts";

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

/** Reading a named pipe synchronously would keep Ctrl-C from being heard. */
const chunksOf = (path: string): AsyncIterable<Uint8Array> =>
  statOf(path)?.isFIFO() ? createReadStream(path) : fileChunks(path);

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
  scratch: Database,
  pause: () => Promise<void>,
): Promise<Source[]> {
  let count = 0;
  const read = async (chunks: AsyncIterable<Uint8Array>, label: string): Promise<Source> => {
    const spool = new Spool(scratch, count++);
    for await (const chunk of unlessBinary(chunks, label)) {
      await pause();
      if (spool.size + chunk.length > LIMIT.bytes) throw pastLimit(label, LIMIT);
      spool.write(chunk);
    }
    return { label, spool };
  };
  const readFiles = async (paths: string[]): Promise<Source[]> => {
    const sources: Source[] = [];
    for (const path of paths) {
      const source = await read(chunksOf(path), path);
      const stats = statOf(path);
      sources.push(stats?.isFile() ? { ...source, path, modified: stats.mtime } : source);
    }
    return sources;
  };
  const [file] = files;
  if (file !== undefined && file !== "-") return readFiles(files.map((each) => localPath(each, host.env)));
  if (file === "-" && host.stdin.kind() === "terminal") {
    throw new YoError("usage", "Standard input is a terminal.", "Pipe an export in, or name a file.");
  }
  if (file === "-" || mayReadStdin) {
    const piped = await read(stdinChunks(host.stdin, file === undefined, reporter), "Standard input");
    if (file === "-" || piped.spool.size > 0) return [piped];
  }
  return readFiles(rustFiles(host));
}
