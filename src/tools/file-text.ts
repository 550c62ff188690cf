import { closeSync, constants, openSync, readSync, statSync } from "node:fs";
import { UnreadableFile } from "../input/file.ts";
import { redact } from "../input/masking/redact.ts";
import { readText } from "../input/text.ts";
import { isBinary, isTextWithNuls } from "../system/decode.ts";
import { YoError } from "../system/errors.ts";

export const MOST_MEBIBYTES = 16;
const CHUNK_BYTES = 64 * 1024;
/** The file may have become a pipe or a link since it was examined, and some files of /proc wait for data. */
const READ_ONLY = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0) | (constants.O_NOFOLLOW ?? 0);

interface FileText {
  lines: string[];
  /** Whether the file goes on past the limit. */
  isCut: boolean;
}

function readStart(path: string): { bytes: Buffer; isCut: boolean } {
  const stats = statSync(path);
  if (stats.isDirectory()) throw new YoError("input", `${path} is a folder.`, "Use list_files.");
  if (!stats.isFile()) throw new YoError("input", `${path} is a pipe, socket or device.`, "Name a regular file.");
  const descriptor = openSync(path, READ_ONLY);
  try {
    const chunks: Buffer[] = [];
    for (let size = 0; size <= MOST_MEBIBYTES << 20; ) {
      const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
      const chunk = buffer.subarray(0, readSync(descriptor, buffer));
      if (chunk.length === 0) return { bytes: Buffer.concat(chunks), isCut: false };
      if (size === 0 && isBinary(chunk) && !isTextWithNuls(chunk)) {
        throw new YoError("input", `${path} is a binary file of ${stats.size} bytes.`, "Only text can be read.");
      }
      chunks.push(chunk);
      size += chunk.length;
    }
    return { bytes: Buffer.concat(chunks, MOST_MEBIBYTES << 20), isCut: true };
  } finally {
    closeSync(descriptor);
  }
}

/**
 * The lines of the text file at a real path. It is masked whole, before any line is picked: the middle of a private
 * key looks like no secret, and a search of unmasked text would tell whether a guess at one was right.
 */
export function readLines(path: string, masks: boolean): FileText {
  try {
    const { bytes, isCut } = readStart(path);
    const { text } = readText(bytes);
    const lines = (masks ? redact(text, true).text : text).split("\n");
    // A cut line may end in half a token, which masking would miss.
    if (lines.at(-1) === "" || (isCut && lines.length > 1)) lines.pop();
    return { lines, isCut };
  } catch (error) {
    throw error instanceof YoError ? error : new UnreadableFile(path, error);
  }
}
