import type { Linkage } from "../../../src/update/manifest.ts";
import { textAt } from "./bytes.ts";

const SECTION_SIZE = 40;
/** The import table and the delay-load table: each one's data directory, entry size, and place of the name. */
const IMPORT_TABLES = [
  { directory: 1, size: 20, nameAt: 12 },
  { directory: 13, size: 32, nameAt: 4 },
];

export function peLinkage(file: Buffer): Linkage {
  const header = file.readUInt32LE(0x3c);
  const optional = header + 24;
  if (file.toString("latin1", header, header + 4) !== "PE\0\0" || file.readUInt16LE(optional) !== 0x20b) {
    throw new Error("it is not a 64-bit PE file");
  }
  const sections = Array.from({ length: file.readUInt16LE(header + 6) }, (_, index) => {
    const at = optional + file.readUInt16LE(header + 20) + index * SECTION_SIZE;
    return {
      address: file.readUInt32LE(at + 12),
      size: file.readUInt32LE(at + 16),
      offset: file.readUInt32LE(at + 20),
    };
  });
  const offsetOf = (address: number): number => {
    const section = sections.find((s) => address >= s.address && address < s.address + s.size);
    if (!section) throw new Error("an import points outside it");
    return address - section.address + section.offset;
  };
  const libraries: string[] = [];
  for (const { directory, size, nameAt } of IMPORT_TABLES) {
    const table = file.readUInt32LE(optional + 112 + directory * 8);
    if (table === 0) continue;
    for (let at = offsetOf(table) + nameAt; file.readUInt32LE(at) !== 0; at += size) {
      libraries.push(textAt(file, offsetOf(file.readUInt32LE(at))).toLowerCase());
    }
  }
  // This is what the loader enforces. The functions that the file imports may need a later Windows.
  return { libraries, minimumOs: `Windows NT ${file.readUInt16LE(optional + 48)}.${file.readUInt16LE(optional + 50)}` };
}
