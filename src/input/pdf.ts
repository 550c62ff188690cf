import { messageOf, YoError } from "../system/errors.ts";
import type { Reporter } from "../terminal/reporter.ts";
import { type Limit, pastLimit } from "./limits.ts";
import { type Annotation, annotationTexts } from "./pdf-annotations.ts";
import { type LoadingTask, openPdf } from "./pdf-library.ts";

type PdfDocument = Awaited<LoadingTask["promise"]>;

interface Page {
  number: number;
  /** With its form fields and comments. */
  text: string;
  hasPrintedText: boolean;
  mayBeGarbled: boolean;
  attachedFiles: string[];
}

const OCR_HINT = "Run OCR on it first, as ocrmypdf does, or attach its pages as images.";
/** What is left of a glyph that has no character. */
const NO_CHARACTER = /[\x00-\x08\x0e-\x1f\x7f-\x9f\ufffd\p{Co}]/gu;
/** Bullets and icons are often such glyphs, so a few mean nothing. */
const GARBLED_SHARE = 0.05;
/** In pixels. Narrower pictures are mostly logos and icons. */
const LARGE_PICTURE_WIDTH = 500;

async function readPage(document: PdfDocument, number: number): Promise<Page> {
  const page = await document.getPage(number);
  const { items, styles } = await page.getTextContent();
  const annotations: Annotation[] = await page.getAnnotations();
  page.cleanup();
  const runs = items.filter((item) => "str" in item);
  const text = runs
    .map(({ str, hasEOL }) => str + (hasEOL ? "\n" : ""))
    .join("")
    .trim();
  const printed = runs.map(({ str, transform, width }) => ({
    text: str.trim(),
    x: transform[4],
    y: transform[5],
    width,
  }));
  // scripts/pdf-library.ts adds `isUnmapped`.
  const hasUnmappedFont = runs.some(
    ({ str, fontName }) => str.trim() && Reflect.get(styles[fontName] ?? {}, "isUnmapped"),
  );
  return {
    number,
    text: [text, ...annotationTexts(annotations, printed, number)].filter(Boolean).join("\n\n"),
    hasPrintedText: text !== "",
    mayBeGarbled: hasUnmappedFont || (text.match(NO_CHARACTER)?.length ?? 0) > text.length * GARBLED_SHARE,
    attachedFiles: annotations.flatMap(({ file }) => file?.filename ?? []),
  };
}

/** Such as "pages 2, 5-9". */
function pageList(pages: Page[]): string {
  const numbers = new Set(pages.map(({ number }) => number));
  const ranges = [...numbers]
    .filter((first) => !numbers.has(first - 1))
    .map((first) => {
      let last = first;
      while (numbers.has(last + 1)) last++;
      return last === first ? `${first}` : `${first}-${last}`;
    });
  return `${pages.length === 1 ? "page" : "pages"} ${ranges.join(", ")}`;
}

/** A picture's dictionary is never compressed, so it can be found without drawing the pages. */
function hasLargePicture(bytes: Buffer): boolean {
  for (let at = bytes.indexOf("/Width"); at >= 0; at = bytes.indexOf("/Width", at + 1)) {
    const width = /^\/Width\s+(\d+)\b(?!\s+\d+\s+R)/.exec(bytes.toString("latin1", at, at + 32))?.[1];
    if (Number(width) >= LARGE_PICTURE_WIDTH) return true;
  }
  return false;
}

/** What the text lacks. Each completes a sentence that starts with the file's name. */
async function losses(document: PdfDocument, pages: Page[], bytes: Buffer): Promise<string[]> {
  const blank = pages.filter((page) => !page.hasPrintedText);
  const garbled = pages.filter((page) => page.mayBeGarbled);
  const embedded = [...((await document.getAttachments())?.values() ?? [])].map(({ filename }) => filename);
  const files = [...new Set([...embedded, ...pages.flatMap((page) => page.attachedFiles)])];
  const { info } = await document.getMetadata();
  return [
    blank.length > 0 && `has no text on ${pageList(blank)} of ${pages.length}.`,
    garbled.length > 0 &&
      `may be garbled on ${pageList(garbled)}, where a font does not say which characters it draws.`,
    pages.length > 0 && hasLargePicture(bytes) && "has pictures, which were left out.",
    files.length > 0 && `has attached files, which were left out: ${files.join(", ")}.`,
    Reflect.get(info, "IsXFAPresent") === true &&
      "has an XFA form, whose text and values may be missing. Print it to a new PDF to send them all.",
  ].filter((loss) => loss !== false);
}

async function documentText(
  document: PdfDocument,
  bytes: Buffer,
  label: string,
  limit: Limit,
  reporter: Reporter,
): Promise<string> {
  const pages: Page[] = [];
  for (let number = 1, size = 0; number <= document.numPages; number++) {
    const page = await readPage(document, number);
    size += Buffer.byteLength(page.text);
    if (size > limit.bytes) throw pastLimit(label, limit);
    pages.push(page);
  }
  const written = pages.map(({ text }) => text).filter(Boolean);
  for (const loss of await losses(document, written.length > 0 ? pages : [], bytes))
    reporter.notice(`${label} ${loss}`);
  if (written.length === 0) throw new YoError("input", `${label} is a PDF with no text, such as a scan.`, OCR_HINT);
  return written.join("\n\n");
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
export async function pdfText(bytes: Buffer, label: string, limit: Limit, reporter: Reporter): Promise<string> {
  const task = await openPdf(bytes);
  try {
    return await documentText(await task.promise, bytes, label, limit, reporter);
  } catch (error) {
    throw unreadable(label, error);
  } finally {
    await task.destroy();
  }
}
