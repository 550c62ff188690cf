import { YoError } from "../system/errors.ts";

export function unknownFormat(_bytes: Buffer, label: string): YoError {
  return new YoError(
    "input",
    `${label} is not text, a document or an image that yo reads.`,
    "Turn it into text first.",
  );
}
