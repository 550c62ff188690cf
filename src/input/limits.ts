import { YoError } from "../system/errors.ts";

export interface Limit {
  bytes: number;
  /** Completes "past the limit of". */
  name: string;
  hint?: string;
}

const MIB = 1024 * 1024;

export const IMAGE_LIMIT: Limit = { bytes: 20 * MIB, name: "20 MiB for an image", hint: "Scale it down or crop it." };
export const PDF_LIMIT: Limit = {
  bytes: 64 * MIB,
  name: "64 MiB for a PDF",
  hint: "Pipe in its text, from pdftotext.",
};
export const DOCUMENT_LIMIT: Limit = {
  bytes: 128 * MIB,
  name: "128 MiB for a document or archive",
  hint: "Save a copy without its pictures, or attach a part of it.",
};

export function pastLimit(label: string, limit: Limit): YoError {
  const hint = limit.hint ?? "Send less of it, with head, tail or grep.";
  return new YoError("input", `${label} is past the limit of ${limit.name}.`, hint);
}

/** What is left of the text that one question may carry. */
export class TextBudget implements Limit {
  bytes = 16 * MIB;
  readonly name = "16 MiB of attached text in all";
  readonly hint = "Name fewer files, or send a part with head, tail or grep.";

  spend(label: string, text: string): void {
    this.bytes -= Buffer.byteLength(text);
    if (this.bytes < 0) throw pastLimit(label, this);
  }
}
