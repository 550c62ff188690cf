import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, brotliDecompressSync } from "node:zlib";
import { ROOT } from "./dist/project.ts";

export const PDF_PACKAGE = "unpdf";
export const CMAPS_FOLDER = join(ROOT, "node_modules", "pdfjs-dist", "cmaps");
const SOURCE = join(ROOT, "node_modules", PDF_PACKAGE, "dist", "pdfjs.mjs");
const CACHE = join(ROOT, ".cache");

/** No PDF may name these: ISO 32000-2, table 116, lists the encodings that one may use without embedding them. */
const UNUSED_CMAP = /-UTF(?:8|32)-|^Adobe-\w+-\d\./;

function store(name: string, bytes: Buffer): void {
  const output = join(CACHE, name);
  if (existsSync(output) && brotliDecompressSync(readFileSync(output)).equals(bytes)) return;
  mkdirSync(CACHE, { recursive: true });
  // Staged and renamed, so that a build running beside this one never reads half a file.
  const staged = `${output}.${process.pid}`;
  writeFileSync(staged, brotliCompressSync(bytes));
  renameSync(staged, output);
}

/**
 * When a font maps its glyphs to no characters, PDF.js passes the glyphs' numbers off as text, and its API does not
 * say so. This adds `isUnmapped` to each text style. Only its IdentityToUnicodeMap has a `firstChar`.
 */
function patchedLibrary(): Buffer {
  const source = readFileSync(SOURCE, "utf8");
  const patched = source.replace(
    /\{fontFamily:(\w+)\.fallbackName,(?=ascent:)/,
    "$&isUnmapped:$1.composite&&$1.toUnicode?.firstChar!==void 0,",
  );
  if (patched === source)
    throw new Error("PDF.js has changed how it lists text styles. Update scripts/pdf-library.ts.");
  return Buffer.from(patched);
}

/** One line of JSON with each file's start and end, then the files. */
function packedCMaps(): Buffer {
  const names = readdirSync(CMAPS_FOLDER).filter((name) => name.endsWith(".bcmap") && !UNUSED_CMAP.test(name));
  const index: Record<string, [number, number]> = {};
  let size = 0;
  const files = names.sort().map((name) => {
    const bytes = readFileSync(join(CMAPS_FOLDER, name));
    index[name] = [size, size + bytes.length];
    size += bytes.length;
    return bytes;
  });
  return Buffer.concat([Buffer.from(`${JSON.stringify(index)}\n`), ...files]);
}

/** Compresses PDF.js and its CMaps for the executable to embed. As bytecode it would add megabytes to every download. */
export function preparePdfLibrary(): void {
  store("pdfjs.bin", patchedLibrary());
  store("cmaps.bin", packedCMaps());
}
