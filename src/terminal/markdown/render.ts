import { sanitize } from "../sanitize.ts";
import type { Paint } from "../style.ts";
import { MarkdownStream } from "./stream.ts";

/** A whole text as a terminal shows it, ending in a newline unless it is empty. Control sequences are removed. */
export function renderMarkdown(text: string, { paint, width }: { paint: Paint; width: number }): string {
  const stream = new MarkdownStream({ paint, width, height: Number.POSITIVE_INFINITY });
  return stream.write(sanitize(text)) + stream.end();
}
