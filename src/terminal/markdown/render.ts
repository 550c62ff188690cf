import { sanitize } from "../sanitize.ts";
import type { Paint } from "../style.ts";
import { wrap } from "../wrap.ts";

/** A whole text as a terminal shows it, ending in a newline. Control sequences are removed. */
export function renderMarkdown(text: string, { width }: { paint: Paint; width: number }): string {
  return `${wrap(sanitize(text).trimEnd(), width)}\n`;
}
