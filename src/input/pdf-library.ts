// PDF.js and its data, as scripts/pdf-library.ts compressed them.
import { readFileSync } from "node:fs";
import { brotliDecompressSync } from "node:zlib";
import cMapsFile from "../../.cache/cmaps.bin" with { type: "file" };
import libraryFile from "../../.cache/pdfjs.bin" with { type: "file" };

type PdfJs = typeof import("unpdf/pdfjs");
export type LoadingTask = ReturnType<PdfJs["getDocument"]>;

let library: Promise<PdfJs> | undefined;
let cMaps: Buffer | undefined;

function loadLibrary(): Promise<PdfJs> {
  const source = brotliDecompressSync(readFileSync(libraryFile));
  return import(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
}

/** Gives PDF.js the tables that turn the codes of Chinese, Japanese and Korean fonts into characters. */
class EmbeddedData {
  async fetch({ kind, filename }: { kind: string; filename: string }): Promise<Uint8Array> {
    if (kind !== "cMapUrl") throw new Error(`${filename} is not needed for text.`);
    cMaps ??= brotliDecompressSync(readFileSync(cMapsFile));
    const start = cMaps.indexOf("\n") + 1;
    const range: [number, number] | undefined = JSON.parse(cMaps.toString("utf8", 0, start))[filename];
    if (!range) throw new Error(`There is no CMap named ${filename}.`);
    return new Uint8Array(cMaps.subarray(start).subarray(...range));
  }
}

export async function openPdf(bytes: Uint8Array): Promise<LoadingTask> {
  library ??= loadLibrary();
  return (await library).getDocument({
    data: new Uint8Array(bytes),
    // Above 0, PDF.js prints its warnings among the answer.
    verbosity: 0,
    useSystemFonts: true,
    useWorkerFetch: false,
    BinaryDataFactory: EmbeddedData,
  });
}
