import { decodeText } from "../system/decode.ts";
import { YoError } from "../system/errors.ts";
import type { Host } from "../system/host.ts";
import type { Reporter } from "../terminal/reporter.ts";
import type { Attachment } from "./attachment.ts";
import { type Format, formatOf } from "./format.ts";
import { IMAGE_LIMIT, type Limit, PDF_LIMIT, pastLimit, type TextBudget } from "./limits.ts";
import { withoutTerminalCodes } from "./terminal-log.ts";

/** What all the sources of one question share. */
export interface Reading {
  host: Host;
  reporter: Reporter;
  budget: TextBudget;
}

export interface Content {
  /** Standard input has none. */
  name?: string;
  format: Format;
  bytes: Buffer;
}

const SNIFF_BYTES = 8192;

function labelOf(name: string | undefined): string {
  return name ?? "Standard input";
}

function limitOf(format: Format, budget: TextBudget): Limit {
  if (format === "text") return budget;
  return format === "pdf" ? PDF_LIMIT : IMAGE_LIMIT;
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

/** `charset` is the encoding that a server declared. */
export async function toAttachment(content: Content, reading: Reading, charset?: string): Promise<Attachment> {
  const { name, format, bytes } = content;
  const { budget, reporter } = reading;
  if (format === "text") return textAttachment(name, withoutTerminalCodes(decodeText(bytes, charset)), budget);
  if (format === "pdf") {
    const { pdfText } = await import("./pdf.ts");
    return textAttachment(name, await pdfText(bytes, labelOf(name), budget, reporter), budget);
  }
  if (format !== "binary") return { kind: "image", name, mediaType: format, bytes };
  throw new YoError(
    "input",
    `${labelOf(name)} is not text, a PDF or an image (PNG, JPEG, GIF or WebP).`,
    `Turn it into one of those first, or ${name ? "leave it out" : "pass --no-stdin"}.`,
  );
}
