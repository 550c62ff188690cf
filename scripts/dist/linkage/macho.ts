import type { Linkage } from "../../../src/update/manifest.ts";
import { textAt } from "./bytes.ts";

const HEADER_SIZE = 32;
/** LC_LOAD_DYLIB, and its lazy, weak, re-exported and upward forms. */
const LOADS_LIBRARY = [0xc, 0x20, 0x80000018, 0x8000001f, 0x80000023];
/** Where LC_VERSION_MIN_MACOSX and LC_BUILD_VERSION keep the version. */
const VERSION_AT: Record<number, number> = { 36: 8, 50: 12 };

export function machOLinkage(file: Buffer): Linkage {
  if (file.readUInt32LE(0) !== 0xfeedfacf) throw new Error("it is not a 64-bit Mach-O file");
  const libraries: string[] = [];
  let version: number | undefined;
  for (let left = file.readUInt32LE(16), at = HEADER_SIZE; left > 0; left--, at += file.readUInt32LE(at + 4)) {
    const command = file.readUInt32LE(at);
    const versionAt = VERSION_AT[command];
    if (LOADS_LIBRARY.includes(command)) libraries.push(textAt(file, at + file.readUInt32LE(at + 8)));
    if (versionAt) version = file.readUInt32LE(at + versionAt);
  }
  if (version === undefined) throw new Error("it names no version of macOS");
  return { libraries, minimumOs: `macOS ${version >>> 16}.${(version >> 8) & 0xff}` };
}
