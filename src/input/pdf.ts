import { readFileSync } from "node:fs";
import { brotliDecompressSync } from "node:zlib";
import libraryFile from "../../.cache/pdfjs.bin" with { type: "file" };
import { messageOf, YoError } from "../system/errors.ts";
import type { Reporter } from "../terminal/reporter.ts";
import { type Limit, pastLimit } from "./limits.ts";

type PdfJs = typeof import("unpdf/pdfjs");

let library: Promise<PdfJs> | undefined;

/** PDF.js, as scripts/pdf-library.ts compressed it. */
function loadLibrary(): Promise<PdfJs> {
  const source = brotliDecompressSync(readFileSync(libraryFile));
  return import(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
}

async function pageTexts({ getDocument }: PdfJs, bytes: Uint8Array, label: string, limit: Limit): Promise<string[]> {
  // Above verbosity 0, PDF.js prints its warnings among the answer.
  const document = await getDocument({ data: new Uint8Array(bytes), verbosity: 0, useSystemFonts: true }).promise;
  const pages: string[] = [];
  for (let number = 1, size = 0; number <= document.numPages; number++) {
    const { items } = await (await document.getPage(number)).getTextContent();
    const text = items.map((item) => ("str" in item ? item.str + (item.hasEOL ? "\n" : "") : "")).join("");
    size += Buffer.byteLength(text);
    if (size > limit.bytes) throw pastLimit(label, limit);
    pages.push(text.trim());
  }
  return pages;
}

function unreadable(label: string, cause: unknown): YoError {
  if (cause instanceof YoError) return cause;
  if (cause instanceof Error && cause.name === "PasswordException") {
    const hint = "Save a copy without the password, as qpdf --decrypt does, and attach that.";
    return new YoError("input", `${label} is an encrypted PDF.`, hint, { cause });
  }
  const hint = "Download or export it again.";
  return new YoError("input", `${label} is a damaged PDF: ${messageOf(cause)}`, hint, { cause });
}

/** The text of a PDF, with a blank line between pages. */
export async function pdfText(bytes: Uint8Array, label: string, limit: Limit, reporter: Reporter): Promise<string> {
  library ??= loadLibrary();
  const pages = await pageTexts(await library, bytes, label, limit).catch((error) => {
    throw unreadable(label, error);
  });
  const written = pages.filter(Boolean);
  if (written.length === 0) {
    const hint = "Run OCR on it first, as ocrmypdf does, or attach its pages as images.";
    throw new YoError("input", `${label} is a PDF with no text, such as a scan.`, hint);
  }
  if (written.length < pages.length) {
    reporter.notice(`${label} has no text on ${pages.length - written.length} of its ${pages.length} pages.`);
  }
  return written.join("\n\n");
}
