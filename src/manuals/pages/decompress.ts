export const MAX_PAGE_BYTES = 8 * 1024 * 1024;
const LIMIT = { maxOutputLength: MAX_PAGE_BYTES };
const LZMA_HEADER_BYTES = 13;

function checkSize(size: number): void {
  if (size > MAX_PAGE_BYTES) throw new RangeError("The page is too large.");
}

async function fromBzip2(bytes: Buffer): Promise<Uint8Array> {
  const { decode } = await import("seek-bzip");
  const output = new Uint8Array(MAX_PAGE_BYTES);
  let size = 0;
  function writeByte(byte: number): void {
    output[size++] = byte;
    checkSize(size);
  }
  decode(bytes, { writeByte }, true);
  return output.subarray(0, size);
}

async function fromXz(bytes: Buffer): Promise<Uint8Array> {
  const { XzReadableStream } = await import("xz-decompress");
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of new XzReadableStream(new Blob([new Uint8Array(bytes)]).stream())) {
    size += chunk.length;
    checkSize(size);
    chunks.push(chunk.slice());
  }
  return Buffer.concat(chunks);
}

function fromLzma(bytes: Buffer): Uint8Array {
  // An import would bring the package's TypeScript sources under our stricter checks, which they fail.
  const lzma: { decompress(input: ArrayLike<number>): Uint8Array } = require("lzma1");
  // The decoder takes no limit, but obeys the header: the size of its dictionary, then of the output (all ones if unknown).
  const header = Buffer.from(bytes.subarray(0, LZMA_HEADER_BYTES));
  header.writeUInt32LE(Math.min(header.readUInt32LE(1), MAX_PAGE_BYTES), 1);
  if (header.readBigUInt64LE(5) > MAX_PAGE_BYTES) header.writeBigUInt64LE(BigInt(MAX_PAGE_BYTES + 1), 5);
  // The decoder would run on for ever past the end of a file that was cut short, so reading there throws.
  const fenced = Object.defineProperty([...header, ...bytes.subarray(LZMA_HEADER_BYTES)], bytes.length, {
    get(): never {
      throw new RangeError("The page is cut short.");
    },
  });
  const output = lzma.decompress(fenced);
  checkSize(output.length);
  return output;
}

/** Goes by the first bytes, whatever the file is called, and loads only that decoder. Throws on damage. */
export async function decompress(bytes: Buffer): Promise<Uint8Array> {
  const magic = bytes.toString("hex", 0, 6);
  if (magic.startsWith("1f8b")) return (await import("node:zlib")).gunzipSync(bytes, LIMIT);
  if (magic.startsWith("28b52ffd")) return (await import("node:zlib")).zstdDecompressSync(bytes, LIMIT);
  if (magic.startsWith("425a68")) return fromBzip2(bytes);
  if (magic === "fd377a585a00") return fromXz(bytes);
  return magic.startsWith("5d0000") ? fromLzma(bytes) : bytes;
}
