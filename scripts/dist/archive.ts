import { Zip, ZipPassThrough } from "fflate";
import { Header } from "tar";

export interface ArchiveEntry {
  path: string;
  content: Uint8Array | string;
  executable?: boolean;
}

// Nothing of the machine or the moment goes in, so that two builds give the same bytes.
const TAR_TIME = new Date(Date.UTC(2000, 0, 1));
/** A zip file holds local time. */
const ZIP_TIME = new Date(2000, 0, 1);
const BLOCK = 512;
const COMPRESSION = { library: "libdeflate", level: 9 } as const;

const modeOf = ({ executable }: ArchiveEntry): number => (executable ? 0o755 : 0o644);
const bytesOf = ({ content }: ArchiveEntry): Uint8Array =>
  typeof content === "string" ? Buffer.from(content) : content;

export function tarGz(entries: readonly ArchiveEntry[]): Uint8Array {
  const blocks = entries.flatMap((entry) => {
    const bytes = bytesOf(entry);
    const header = new Header({
      path: entry.path,
      type: "File",
      mode: modeOf(entry),
      size: bytes.length,
      mtime: TAR_TIME,
      uid: 0,
      gid: 0,
    });
    const block = Buffer.alloc(BLOCK);
    if (header.encode(block)) throw new Error(`${entry.path} does not fit a plain tar header`);
    return [block, bytes, Buffer.alloc((BLOCK - (bytes.length % BLOCK)) % BLOCK)];
  });
  return Bun.gzipSync(Buffer.concat([...blocks, Buffer.alloc(2 * BLOCK)]), COMPRESSION);
}

/** A zip entry compressed by libdeflate, which is several times quicker than fflate's JavaScript. */
class DeflatedEntry extends ZipPassThrough {
  override compression = 8;

  protected override process(chunk: Uint8Array<ArrayBuffer>, final: boolean): void {
    this.ondata(null, Bun.deflateSync(chunk, COMPRESSION), final);
  }
}

export function zip(entries: readonly ArchiveEntry[]): Uint8Array {
  const parts: Uint8Array[] = [];
  const archive = new Zip((error, part) => {
    if (error) throw error;
    parts.push(part);
  });
  for (const entry of entries) {
    const file = Object.assign(new DeflatedEntry(entry.path), { mtime: ZIP_TIME });
    archive.add(file);
    file.push(bytesOf(entry), true);
  }
  archive.end();
  return Buffer.concat(parts);
}
