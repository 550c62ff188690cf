import { crc32, createInflateRaw } from "node:zlib";
import { YoError } from "../../system/errors.ts";
import { type Limit, pastLimit } from "../limits.ts";

interface Entry {
  isEncrypted: boolean;
  method: number;
  checksum: number;
  packedSize: number;
  size: number;
  offset: number;
}

const UNPACKED_LIMIT: Limit = {
  bytes: 128 * 1024 * 1024,
  name: "128 MiB for an unpacked document",
  hint: "Save the part that you need as a file of its own.",
};
const CHUNK_BYTES = 64 * 1024;
const [STORED, DEFLATED] = [0, 8];
/** In place of a number that is given in the Zip64 record. */
const IN_ZIP64 = 0xffffffff;

export function encrypted(label: string): YoError {
  return new YoError("input", `${label} is encrypted.`, "Save a copy without the password or DRM, and attach that.");
}

function widen(entry: Entry, extra: Buffer): void {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    const fields = (["size", "packedSize", "offset"] as const).filter((field) => entry[field] === IN_ZIP64);
    for (const [index, field] of fields.entries()) entry[field] = Number(extra.readBigUInt64LE(at + 4 + index * 8));
  }
}

/** Office finds a part whatever its case, and some writers use backslashes. */
function keyOf(path: string): string {
  return path.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();
}

/** The layout is in sections 4.3 and 4.5.3 of https://pkware.cachefly.net/webdocs/casestudies/APPNOTE.TXT */
function readDirectory(bytes: Buffer): Map<string, Entry> {
  const end = bytes.lastIndexOf("PK\x05\x06");
  if (end < 0) throw new Error("its end is missing");
  let at = bytes.readUInt32LE(end + 16);
  if (at === IN_ZIP64) at = Number(bytes.readBigUInt64LE(bytes.lastIndexOf("PK\x06\x06", end) + 48));
  const entries = new Map<string, Entry>();
  while (bytes.toString("latin1", at, at + 4) === "PK\x01\x02") {
    const nameEnd = at + 46 + bytes.readUInt16LE(at + 28);
    const extraEnd = nameEnd + bytes.readUInt16LE(at + 30);
    const entry = {
      isEncrypted: (bytes.readUInt16LE(at + 8) & 1) === 1,
      method: bytes.readUInt16LE(at + 10),
      checksum: bytes.readUInt32LE(at + 16),
      packedSize: bytes.readUInt32LE(at + 20),
      size: bytes.readUInt32LE(at + 24),
      offset: bytes.readUInt32LE(at + 42),
    };
    widen(entry, bytes.subarray(nameEnd, extraEnd));
    entries.set(keyOf(bytes.toString("utf8", at + 46, nameEnd)), entry);
    at = extraEnd + bytes.readUInt16LE(at + 32);
  }
  if (entries.size === 0) throw new Error("its list of parts is missing");
  return entries;
}

function* slices(bytes: Buffer): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

/** A zip archive whose parts unpack a piece at a time. fflate checks no checksum, so it would pass damaged text on. */
export class Zip {
  private readonly entries: Map<string, Entry>;
  private room = UNPACKED_LIMIT.bytes;

  constructor(
    private readonly bytes: Buffer,
    readonly label: string,
  ) {
    this.entries = readDirectory(bytes);
  }

  has(path: string): boolean {
    return this.entries.has(keyOf(path));
  }

  async *chunks(path: string): AsyncGenerator<Buffer> {
    const entry = this.entries.get(keyOf(path));
    if (!entry) throw new Error(`its part ${path} is missing`);
    if (entry.isEncrypted) throw encrypted(this.label);
    if (entry.method !== STORED && entry.method !== DEFLATED) throw new Error(`${path} has an unknown compression`);
    // The declared size may lie, so it only serves to refuse early. What comes out is counted too.
    if (entry.size > this.room) throw pastLimit(this.label, UNPACKED_LIMIT);
    const { bytes } = this;
    const start = entry.offset + 30 + bytes.readUInt16LE(entry.offset + 26) + bytes.readUInt16LE(entry.offset + 28);
    const packed = bytes.subarray(start, start + entry.packedSize);
    const source = entry.method === STORED ? slices(packed) : createInflateRaw({ chunkSize: CHUNK_BYTES }).end(packed);
    let checksum = 0;
    for await (const chunk of source) {
      this.room -= chunk.length;
      if (this.room < 0) throw pastLimit(this.label, UNPACKED_LIMIT);
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.checksum) throw new Error(`${path} fails its checksum`);
  }

  async read(path: string, limit: Limit): Promise<Buffer> {
    const parts: Buffer[] = [];
    let size = 0;
    for await (const chunk of this.chunks(path)) {
      size += chunk.length;
      if (size > limit.bytes) throw pastLimit(this.label, limit);
      parts.push(chunk);
    }
    return Buffer.concat(parts);
  }
}
