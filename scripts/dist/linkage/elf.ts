import type { Linkage } from "../../../src/update/manifest.ts";
import { textAt } from "./bytes.ts";

const [PT_LOAD, PT_DYNAMIC] = [1, 2];
const [DT_NEEDED, DT_STRTAB, DT_VERNEED, DT_VERNEEDNUM] = [1, 5, 0x6ffffffe, 0x6fffffff];

/** Reads a 64-bit little-endian ELF file by its program headers, as the loader does. */
export function elfLinkage(file: Buffer): Linkage {
  if (file.toString("latin1", 0, 6) !== "\x7fELF\x02\x01") throw new Error("it is not a 64-bit ELF file");
  const long = (at: number): number => Number(file.readBigUInt64LE(at));
  const segments = Array.from({ length: file.readUInt16LE(0x38) }, (_, index) => {
    const at = long(0x20) + index * file.readUInt16LE(0x36);
    return { type: file.readUInt32LE(at), offset: long(at + 8), address: long(at + 16), size: long(at + 32) };
  });
  const dynamic = segments.find(({ type }) => type === PT_DYNAMIC);
  if (!dynamic) return { libraries: [], minimumOs: "Linux" };

  const entries: [tag: number, value: number][] = [];
  for (let at = dynamic.offset; long(at) !== 0; at += 16) entries.push([long(at), long(at + 8)]);
  const values = (wanted: number): number[] => entries.filter(([tag]) => tag === wanted).map(([, value]) => value);
  const offsetOf = (tag: number): number => {
    const [address = -1] = values(tag);
    const segment = segments.find((s) => s.type === PT_LOAD && address >= s.address && address < s.address + s.size);
    if (!segment) throw new Error("a dynamic entry points outside it");
    return address - segment.address + segment.offset;
  };
  const name = (at: number): string => textAt(file, offsetOf(DT_STRTAB) + at);

  const versions: string[] = [];
  const [count = 0] = values(DT_VERNEEDNUM);
  for (let index = 0, need = count && offsetOf(DT_VERNEED); index < count; index++) {
    let item = need + file.readUInt32LE(need + 8);
    for (let left = file.readUInt16LE(need + 2); left > 0; left--) {
      versions.push(name(file.readUInt32LE(item + 8)));
      item += file.readUInt32LE(item + 12);
    }
    need += file.readUInt32LE(need + 12);
  }
  const glibc = versions
    .flatMap((version) => /^GLIBC_([\d.]+)$/.exec(version)?.[1] ?? [])
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
    .at(-1);
  const libraries = values(DT_NEEDED).map(name);
  // musl has no symbol versions, so the file cannot name a release of it.
  const isMusl = libraries.some((library) => library.includes("musl"));
  return { libraries, minimumOs: glibc ? `glibc ${glibc}` : isMusl ? "musl" : "Linux" };
}
