import { YoError } from "../system/errors.ts";

/** A file of a kind that yo has no reader for. A glob skips it, where a damaged file is an error. */
export class UnknownFormat extends YoError {}

interface Kind {
  /** Matched against the first bytes, read as Latin-1. */
  signature: RegExp;
  name: string;
  /** FILE stands for the file. */
  hint: string;
}

const toJpeg = "Convert it: magick FILE out.jpg, or on macOS sips -s format jpeg FILE --out out.jpg";
const saveAs = (extension: string): string => `Convert it: soffice --headless --convert-to ${extension} FILE`;
const transcribe = "Transcribe it: whisper FILE --output_format txt";
const unpack = (command: string): string => `Unpack it, and attach the folder: ${command}`;

const KINDS: Kind[] = [
  { signature: /^.{4}ftyp(?:avi[fs]|mif1.{4,16}avif)/s, name: "an AVIF image", hint: toJpeg },
  { signature: /^.{4}ftyp(?:he[iv][cxms]|m[is]f1)/s, name: "a HEIC image", hint: toJpeg },
  { signature: /^(?:II[*+]\0|MM\0[*+])/, name: "a TIFF image", hint: toJpeg },
  { signature: /^BM.{12}[\x0c\x28\x34\x38\x40\x6c\x7c]\0\0\0/s, name: "a BMP image", hint: toJpeg },
  { signature: /^(?:\xff\x0a|\0\0\0\x0cJXL )/, name: "a JPEG XL image", hint: toJpeg },
  { signature: /^8BPS/, name: "a Photoshop image", hint: toJpeg },
  { signature: /^SQLite format 3\0/, name: "an SQLite database", hint: "Pipe in its text: sqlite3 FILE .dump" },
  { signature: /^PAR1/, name: "a Parquet table", hint: `Pipe in its text: duckdb -csv -c "from read_parquet('FILE')"` },
  { signature: /^PK(?:\x03\x04|\x05\x06)/, name: "a zip archive", hint: unpack("unzip FILE -d out") },
  { signature: /^.{257}ustar/s, name: "a tar archive", hint: unpack("mkdir out && tar -xf FILE -C out") },
  { signature: /^7z\xbc\xaf/, name: "a 7z archive", hint: unpack("7z x -oout FILE") },
  { signature: /^Rar!\x1a/, name: "a RAR archive", hint: unpack("unrar x FILE out/") },
  { signature: /^.{60}BOOKMOBI/s, name: "a Kindle book (mobi)", hint: "Convert it: ebook-convert FILE out.epub" },
  { signature: /^RIFF.{4}WAVE/s, name: "WAV audio", hint: transcribe },
  { signature: /^(?:ID3[\x02-\x04]|\xff[\xfb\xfa\xf3\xf2\xe3])/, name: "MP3 audio", hint: transcribe },
  { signature: /^fLaC/, name: "FLAC audio", hint: transcribe },
  { signature: /^OggS/, name: "Ogg audio or video", hint: transcribe },
  { signature: /^.{4}ftypM4[AB]/s, name: "M4A audio", hint: transcribe },
  ...(
    [
      [/^.{4}(?:ftyp|moov|mdat)/s, "an MP4 or QuickTime video"],
      [/^\x1a\x45\xdf\xa3/, "a Matroska or WebM video"],
      [/^RIFF.{4}AVI /s, "an AVI video"],
    ] as const
  ).map(([signature, name]) => ({
    signature,
    name,
    hint: `${transcribe}, or take a frame: ffmpeg -i FILE -frames:v 1 out.jpg`,
  })),
];

const COMPOUND_FILE = /^\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1/;
/**
 * The old Office formats share one container, and differ in the names of the streams inside ([MS-CFB]). Only the start
 * of a binary file is read and the names may lie past it, so the extension is the second clue.
 */
const COMPOUND_KINDS = [
  {
    stream: "EncryptedPackage",
    extension: /\.(?:doc|xls|ppt)[xm]$/i,
    name: "an encrypted Office document",
    hint: "Save a copy without the password, or run: msoffcrypto-tool FILE out -p",
  },
  {
    stream: "__substg1.0_",
    extension: /\.msg$/i,
    name: "an Outlook message (msg)",
    hint: "Convert it to eml: msgconvert FILE",
  },
  { stream: "WordDocument", extension: /\.do[ct]$/i, name: "an old Word document (doc)", hint: saveAs("docx") },
  {
    stream: "PowerPoint Document",
    extension: /\.p(?:pt|ps|ot)$/i,
    name: "an old PowerPoint presentation (ppt)",
    hint: saveAs("pptx"),
  },
  { stream: "Workbook", extension: /\.xl[st]$/i, name: "an old Excel workbook (xls)", hint: saveAs("xlsx") },
];

function kindOf(bytes: Buffer, label: string): Omit<Kind, "signature"> | undefined {
  const start = bytes.toString("latin1", 0, 512);
  if (!COMPOUND_FILE.test(start)) return KINDS.find(({ signature }) => signature.test(start));
  return (
    COMPOUND_KINDS.find(({ stream }) => bytes.includes(stream, 0, "utf16le")) ??
    COMPOUND_KINDS.find(({ extension }) => extension.test(label)) ?? {
      name: "an old or encrypted Office file (doc, xls, ppt or msg)",
      hint: saveAs("pdf"),
    }
  );
}

/** `name` completes "is". The command in `hint` gets the file's name only if no shell could misread it. */
export function unreadKind(label: string, name: string, hint: string): UnknownFormat {
  const command = /^[\w./][\w./-]*$/.test(label) ? hint.replaceAll("FILE", label) : hint;
  return new UnknownFormat("input", `${label} is ${name}, which yo cannot read.`, command);
}

/** Names what the bytes are, with a command that converts them. */
export function unknownFormat(bytes: Buffer, label: string): UnknownFormat {
  const kind = kindOf(bytes, label);
  if (kind) return unreadKind(label, kind.name, kind.hint);
  return new UnknownFormat(
    "input",
    `${label} is not text, a PDF, an office document or an image (PNG, JPEG, GIF or WebP).`,
    `Turn it into one of those first, or ${label === "Standard input" ? "pass --no-stdin" : "leave it out"}.`,
  );
}
