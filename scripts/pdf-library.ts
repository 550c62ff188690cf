import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { brotliCompressSync, brotliDecompressSync } from "node:zlib";
import { ROOT } from "./dist/project.ts";

export const PDF_PACKAGE = "unpdf";
const SOURCE = join(ROOT, "node_modules", PDF_PACKAGE, "dist", "pdfjs.mjs");
const OUTPUT = join(ROOT, ".cache", "pdfjs.bin");

/** Compresses PDF.js for the executable to embed. As bytecode it would add megabytes to every download. */
export function preparePdfLibrary(): void {
  const source = readFileSync(SOURCE);
  if (existsSync(OUTPUT) && brotliDecompressSync(readFileSync(OUTPUT)).equals(source)) return;
  mkdirSync(dirname(OUTPUT), { recursive: true });
  // Staged and renamed, so that a build running beside this one never reads half a file.
  const staged = `${OUTPUT}.${process.pid}`;
  writeFileSync(staged, brotliCompressSync(source));
  renameSync(staged, OUTPUT);
}
