// Unpacks gzip, bzip2, xz, zstd and lzma, each to its last member, and never past a limit.

const LZMA_HEADER_BYTES = 13;
const XZ_MAGIC = Buffer.from("fd377a585a00", "hex");
const ZSTD_MAGIC = 0xfd2fb528;
/** The 48 bits before a bzip2 stream's checksum. */
const BZIP2_END = 0x177245385090n;

export class TooLarge extends RangeError {
  override message = "It is too large when unpacked.";
}

const cutShort = (): Error => new Error("It is cut short.");

function withoutPadding(bytes: Buffer): Buffer {
  return bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1);
}

async function fromGzip(bytes: Buffer, limit: number): Promise<Uint8Array> {
  const { gunzipSync } = await import("node:zlib");
  // The types do not know that `info` changes the result.
  const result: unknown = gunzipSync(bytes, { maxOutputLength: limit, info: true });
  const { buffer, engine } = result as { buffer: Buffer; engine: { bytesWritten: number } };
  // zlib stops without a word at what does not start like a member.
  if (engine.bytesWritten < withoutPadding(bytes).length) throw new Error("Other data follows its end.");
  return buffer;
}

/** Where the frame at `start` ends, by RFC 8878, section 3.1. Throws if it is cut short. */
function zstdFrameEnd(bytes: Buffer, start: number): number {
  const magic = bytes.readUInt32LE(start);
  if (magic >>> 4 === 0x184d2a5) return start + 8 + bytes.readUInt32LE(start + 4);
  if (magic !== ZSTD_MAGIC) throw new Error("Other data follows its end.");
  const flags = bytes.readUInt8(start + 4);
  const singleSegment = (flags >> 5) & 1;
  const sizeBytes = flags >> 6 ? 1 << (flags >> 6) : singleSegment;
  let at = start + 6 - singleSegment + ((1 << (flags & 3)) >> 1) + sizeBytes;
  for (let isLast = false; !isLast; ) {
    const block = bytes.readUIntLE(at, 3);
    const isOneByteRepeated = ((block >> 1) & 3) === 1;
    isLast = (block & 1) === 1;
    at += 3 + (isOneByteRepeated ? 1 : block >> 3);
  }
  return at + (flags & 4);
}

/** zlib reads one frame, and takes a cut one for whole. */
async function* fromZstd(bytes: Buffer, limit: number): AsyncGenerator<Uint8Array> {
  const { zstdDecompressSync } = await import("node:zlib");
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = zstdFrameEnd(bytes, start);
    if (end > bytes.length) throw cutShort();
    if (bytes.readUInt32LE(start) !== ZSTD_MAGIC) continue;
    yield zstdDecompressSync(bytes.subarray(start, end), { maxOutputLength: limit });
  }
}

async function fromBzip2(bytes: Buffer, limit: number): Promise<Uint8Array> {
  // The decoder takes a file that is cut between blocks for whole. The end mark may start at any bit.
  const tail = BigInt(`0x${bytes.subarray(-11).toString("hex")}`);
  const ends = [32n, 33n, 34n, 35n, 36n, 37n, 38n, 39n].some(
    (shift) => BigInt.asUintN(48, tail >> shift) === BZIP2_END,
  );
  if (!ends) throw cutShort();
  const { decode } = await import("seek-bzip");
  const output = new Uint8Array(limit);
  let size = 0;
  function writeByte(byte: number): void {
    if (size === limit) throw new TooLarge();
    output[size++] = byte;
  }
  decode(bytes, { writeByte }, true);
  return output.subarray(0, size);
}

/** The decoder stops after one stream, so each is given to it alone. A stream ends with YZ, then any padding. */
async function* fromXz(bytes: Buffer): AsyncGenerator<Uint8Array> {
  const { XzReadableStream } = await import("xz-decompress");
  for (let start = 0, end = 0; end < bytes.length; ) {
    const next = bytes.indexOf(XZ_MAGIC, end + 1);
    end = next < 0 ? bytes.length : next;
    const stream = withoutPadding(bytes.subarray(start, end));
    if (stream.subarray(-2).toString() === "YZ") {
      yield* new XzReadableStream(new Blob([new Uint8Array(stream)]).stream());
      start = end;
    } else if (next < 0) throw cutShort();
  }
}

function fromLzma(bytes: Buffer, limit: number): Uint8Array {
  // An import would bring the package's TypeScript sources under our stricter checks, which they fail.
  const lzma: { decompress(input: ArrayLike<number>): Uint8Array } = require("lzma1");
  // The decoder takes no limit, but obeys the header: the size of its dictionary, then of the output (all ones if unknown).
  const header = Buffer.from(bytes.subarray(0, LZMA_HEADER_BYTES));
  header.writeUInt32LE(Math.min(header.readUInt32LE(1), limit), 1);
  if (header.readBigUInt64LE(5) > limit) header.writeBigUInt64LE(BigInt(limit + 1), 5);
  // The decoder would run on for ever past the end of a file that was cut short, so reading there throws.
  const fenced = Object.defineProperty([...header, ...bytes.subarray(LZMA_HEADER_BYTES)], bytes.length, {
    get(): never {
      throw cutShort();
    },
  });
  const output = lzma.decompress(fenced);
  if (output.length > limit) throw new TooLarge();
  return output;
}

async function joined(chunks: AsyncIterable<Uint8Array>, limit: number): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > limit) throw new TooLarge();
    parts.push(chunk);
  }
  return Buffer.concat(parts);
}

/** Goes by the first bytes, whatever the file is called, and loads only that decoder. Throws on damage. */
export async function decompress(bytes: Buffer, limit: number): Promise<Uint8Array> {
  const magic = bytes.toString("hex", 0, 6);
  try {
    if (magic.startsWith("1f8b")) return await fromGzip(bytes, limit);
    if (/^(?:28b52ffd|5.2a4d18)/.test(magic)) return await joined(fromZstd(bytes, limit), limit);
    if (magic.startsWith("425a68")) return await fromBzip2(bytes, limit);
    if (magic === "fd377a585a00") return await joined(fromXz(bytes), limit);
    return magic.startsWith("5d0000") ? fromLzma(bytes, limit) : bytes;
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE" ? new TooLarge() : error;
  }
}
