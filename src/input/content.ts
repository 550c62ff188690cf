import type { Host } from "../system/host.ts";
import type { Reporter } from "../terminal/reporter.ts";
import type { Attachment } from "./attachment.ts";
import { type Format, formatOf, isImage } from "./format.ts";
import { isMail } from "./is-mail.ts";
import { DOCUMENT_LIMIT, IMAGE_LIMIT, type Limit, PDF_LIMIT, pastLimit, type TextBudget } from "./limits.ts";
import { readText, TextChanges } from "./text.ts";

/** What all the sources of one question share. */
export interface Reading {
  host: Host;
  reporter: Reporter;
  budget: TextBudget;
  /** Gathers what was guessed or left out in many files, for one notice. */
  changes?: TextChanges;
}

export interface Content {
  /** Standard input has none. */
  name?: string;
  format: Format;
  bytes: Buffer;
}

interface Reader {
  /** For the bytes of the file. Without one, they count as text. */
  limit?: Limit;
  read(content: Content, reading: Reading): Promise<Attachment>;
}

const SNIFF_BYTES = 8192;

/** The formats that need a reader, each loaded when it is first met. format.ts tells them apart. */
const READERS: Partial<Record<Format, Reader>> = {
  pdf: {
    limit: PDF_LIMIT,
    async read({ name, bytes }, { budget, reporter }) {
      const { pdfText } = await import("./pdf.ts");
      return textAttachment(name, await pdfText(bytes, labelOf(name), budget, reporter), budget);
    },
  },
  notebook: {
    limit: DOCUMENT_LIMIT,
    async read(content, reading) {
      const { name } = content;
      const { budget, changes, reporter } = reading;
      const json = textOf(content, reading);
      const { text = json, leftOut } = (await (await import("./notebook.ts")).notebookText(json)) ?? {};
      if (leftOut && changes)
        changes.add(labelOf(name), ["Left out the images and other outputs that are not text in"]);
      else if (leftOut) reporter.notice(`${labelOf(name)} is sent as its cells and text outputs, without ${leftOut}.`);
      return textAttachment(name, text, budget);
    },
  },
  compressed: {
    limit: DOCUMENT_LIMIT,
    async read({ name, bytes: packed }, reading) {
      const bytes = await (await import("./compressed.ts")).unpacked(packed, labelOf(name));
      return toAttachment({ name, format: formatOf(bytes), bytes }, reading);
    },
  },
  zip: {
    limit: DOCUMENT_LIMIT,
    async read({ name, bytes }, { budget, reporter }) {
      const { documentText } = await import("./documents/read.ts");
      return textAttachment(name, await documentText(bytes, labelOf(name), budget, reporter), budget);
    },
  },
};

function labelOf(name: string | undefined): string {
  return name ?? "Standard input";
}

function limitOf(format: Format, budget: TextBudget): Limit {
  return READERS[format]?.limit ?? (isImage(format) ? IMAGE_LIMIT : budget);
}

/** Stops at the limit for what the first bytes turn out to be, and at once if that is not wanted. */
export async function readContent(
  chunks: AsyncIterable<Uint8Array>,
  name: string | undefined,
  budget: TextBudget,
  isWanted = (format: Format): boolean => format !== "binary",
): Promise<Content> {
  const parts: Uint8Array[] = [];
  let size = 0;
  let format: Format | undefined;
  const goesOn = (known: Format): boolean => {
    const limit = limitOf(known, budget);
    if (isWanted(known) && size > limit.bytes) throw pastLimit(labelOf(name), limit);
    return isWanted(known);
  };
  for await (const chunk of chunks) {
    parts.push(chunk);
    size += chunk.length;
    if (size < SNIFF_BYTES) continue;
    format ??= formatOf(Buffer.concat(parts, SNIFF_BYTES));
    if (!goesOn(format)) break;
  }
  const bytes = Buffer.concat(parts);
  format ??= formatOf(bytes);
  goesOn(format);
  return { name, format, bytes };
}

export function textAttachment(name: string | undefined, text: string, budget: TextBudget): Attachment {
  budget.spend(labelOf(name), text);
  return { kind: "text", name, text };
}

/** The text of `content`, with a notice of what was guessed or left out. */
export function textOf({ name, bytes }: Content, reading: Reading, charset?: string): string {
  const { text, changes } = readText(bytes, charset);
  const gathered = (reading.changes ?? new TextChanges()).add(name ?? "standard input", changes);
  if (!reading.changes && changes.length > 0) reading.reporter.notice(gathered.summary());
  return text;
}

/** `charset` is the encoding that a server declared. */
export async function toAttachment(content: Content, reading: Reading, charset?: string): Promise<Attachment> {
  const { name, format, bytes } = content;
  const reader = READERS[format];
  if (reader) return reader.read(content, reading);
  if (format === "text" && isMail(bytes)) {
    const { mailText } = await import("./mail.ts");
    return textAttachment(name, await mailText(bytes, labelOf(name), reading.reporter), reading.budget);
  }
  if (bytes.toString("latin1", 0, 5) === "{\\rtf") {
    const command = "soffice --headless --convert-to docx FILE";
    reading.reporter.notice(`${labelOf(name)} is RTF, and is sent as source. To send its text, convert it: ${command}`);
  }
  if (format === "text") return textAttachment(name, textOf(content, reading, charset), reading.budget);
  if (isImage(format)) return { kind: "image", name, mediaType: format, bytes };
  throw (await import("./unknown-format.ts")).unknownFormat(bytes, labelOf(name));
}
