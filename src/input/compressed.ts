import { decompress, TooLarge } from "../system/decompress.ts";
import { YoError } from "../system/errors.ts";
import { formatOf } from "./format.ts";

const MAX_MIB = 16;
/** A file can be made to unpack to itself. */
const MAX_LAYERS = 3;
const TAR_NAME = /\.(?:tar\.\w+|t[gbx]z2?|tzst)$/i;
const TOOLS: Record<number, string> = { 31: "gzip", 66: "bzip2", 253: "xz" };

function tarArchive(label: string): YoError {
  return new YoError(
    "input",
    `${label} is a tar archive.`,
    "Unpack it with tar -xf FILE, and attach its files or folder.",
  );
}

async function unpackOnce(bytes: Buffer, label: string): Promise<Buffer> {
  try {
    const { buffer, byteOffset, length } = await decompress(bytes, MAX_MIB * 1024 * 1024);
    return Buffer.from(buffer, byteOffset, length);
  } catch (cause) {
    const command = `${TOOLS[bytes.readUInt8(0)] ?? "zstd"} -dc FILE`;
    if (!(cause instanceof TooLarge)) {
      const message = `${label} cannot be unpacked: it is cut short, damaged, or packed with a rare option.`;
      throw new YoError("input", message, `Get it again, or pipe in what can be read: ${command} | yo ...`, { cause });
    }
    if (TAR_NAME.test(label)) throw tarArchive(label);
    const hint = `Send a part of it: ${command} | tail -n 1000 | yo ...`;
    throw new YoError("input", `${label} unpacks past the limit of ${MAX_MIB} MiB.`, hint);
  }
}

/** The file inside a compressed one. */
export async function unpacked(packed: Buffer, label: string): Promise<Buffer> {
  let bytes = packed;
  for (let layer = 0; formatOf(bytes) === "compressed"; layer++) {
    if (layer === MAX_LAYERS) throw new YoError("input", `${label} is compressed many times over.`, "Unpack it first.");
    bytes = await unpackOnce(bytes, label);
  }
  if (/^ustar[\0 ]/.test(bytes.toString("latin1", 257, 263)) && bytes.subarray(0, 257).includes(0))
    throw tarArchive(label);
  return bytes;
}
