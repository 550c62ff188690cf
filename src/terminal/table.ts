import { sanitize } from "./sanitize.ts";
import type { Paint } from "./style.ts";

export function padEnd(text: string, width: number): string {
  return text + " ".repeat(Math.max(0, width - Bun.stringWidth(text)));
}

/** Aligned columns under a heading, one line a row. Empty when there are no rows. */
export function formatTable(heading: string[], rows: string[][], paint: Paint): string {
  if (rows.length === 0) return "";
  const table = [heading, ...rows].map((row) => row.map((cell) => sanitize(cell).replace(/\s+/g, " ")));
  const widths = heading.map((_, at) => table.reduce((most, row) => Math.max(most, Bun.stringWidth(row[at] ?? "")), 0));
  const lines = table.map((row) =>
    row
      .map((cell, at) => padEnd(cell, widths[at] ?? 0))
      .join("  ")
      .trimEnd(),
  );
  return lines.map((line, at) => (at === 0 ? paint("bold", line) : line)).join("\n");
}
