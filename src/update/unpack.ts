import { constants, createZstdDecompress } from "node:zlib";

/** A patch looks back over the whole of the old executable. 30 allows one of up to 1 GiB. */
const WINDOW_LOG = 30;
const SLICE = 1 << 18;

/** The new executable, a piece at a time. `old` is copied, so the caller need not keep it. */
export function applyPatch(patch: Uint8Array, old: Uint8Array): AsyncIterable<Uint8Array> {
  const params = { [constants.ZSTD_d_windowLogMax]: WINDOW_LOG };
  const stream = createZstdDecompress({ dictionary: old, params, chunkSize: SLICE });
  // Reading the stream throws its error. Without a listener, one that came before the first read would end the process.
  return stream.on("error", () => {}).end(patch);
}

/** Feeds `archive` to an unpacker in slices, and yields what that has put in `ready` after each. */
function* drain(
  archive: Buffer,
  ready: Uint8Array[],
  feed: (slice: Buffer, isLast: boolean) => void,
): Generator<Uint8Array> {
  for (let at = 0; at < archive.length; at += SLICE) {
    feed(archive.subarray(at, at + SLICE), at + SLICE >= archive.length);
    yield* ready.splice(0);
  }
}

async function* fromZip(archive: Buffer, path: string): AsyncGenerator<Uint8Array> {
  const { Unzip, UnzipInflate } = await import("fflate");
  const ready: Uint8Array[] = [];
  const unzip = new Unzip((file) => {
    if (file.name !== path) return;
    file.ondata = (error, chunk) => {
      if (error) throw error;
      ready.push(chunk);
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  yield* drain(archive, ready, (slice, isLast) => unzip.push(slice, isLast));
}

async function* fromTar(archive: Buffer, path: string): AsyncGenerator<Uint8Array> {
  const { Parser } = await import("tar/parse");
  const ready: Uint8Array[] = [];
  const parser = new Parser({
    filter: (name) => name === path,
    onReadEntry: (entry) => entry.on("data", (chunk) => ready.push(chunk)),
  });
  // A fault leaves the file short, which the check of its hash reports.
  parser.on("error", () => {});
  yield* drain(archive, ready, (slice, isLast) => (isLast ? parser.end(slice) : parser.write(slice)));
}

/** One file of an archive. No name from the archive ever reaches the disk. */
export function fileInArchive(name: string, archive: Buffer, path: string): AsyncIterable<Uint8Array> {
  return (name.endsWith(".zip") ? fromZip : fromTar)(archive, path);
}
