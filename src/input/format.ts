import { isBinary, isTextWithNuls } from "../system/decode.ts";

export type Format = "text" | "binary" | "pdf" | "zip" | "compressed" | "notebook" | `image/${string}`;

/** Matched against the first bytes, read as Latin-1. */
const SIGNATURES: [Format, RegExp][] = [
  ["image/png", /^\x89PNG\r\n\x1a\n/],
  ["image/jpeg", /^\xff\xd8\xff/],
  // The size that follows always holds a control byte, which tells it from a text about GIFs.
  ["image/gif", /^GIF8[79]a.{0,6}[\x00-\x08]/s],
  ["image/webp", /^RIFF.{4}WEBPVP8/s],
  ["pdf", /^(?:\xef\xbb\xbf)?\s*%PDF-\d/],
  // gzip, bzip2, xz and zstd. pzstd starts with a frame that holds no data.
  ["compressed", /^(?:\x1f\x8b\x08|BZh[1-9](?:1AY&SY|\x17rE8P)|\xfd7zXZ\x00|\x28\xb5\x2f\xfd|[P-_]\*M\x18)/],
  // Office documents and e-books are zip archives.
  ["zip", /^PK\x03\x04/],
];

/** JSON that may be a notebook, whose keys come in any order. Only reading all of it tells for sure. */
function mayBeNotebook(bytes: Buffer): boolean {
  // Without its NULs, UTF-16 reads as ASCII.
  const start = bytes.toString("latin1", 0, 8192).replaceAll("\0", "");
  return /^[\s\x80-\xff]*\{\s*"(?:cells|metadata|nbformat|nbformat_minor|worksheets)"/.test(start);
}

export function isImage(format: Format): format is `image/${string}` {
  return format.startsWith("image/");
}

/** What the bytes are, whatever their file is called. */
export function formatOf(bytes: Buffer): Format {
  const start = bytes.toString("latin1", 0, 32);
  return (
    SIGNATURES.find(([, signature]) => signature.test(start))?.[0] ??
    (isBinary(bytes) && !isTextWithNuls(bytes) ? "binary" : mayBeNotebook(bytes) ? "notebook" : "text")
  );
}
