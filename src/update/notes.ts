import { sanitize } from "../terminal/sanitize.ts";

const MOST_LINES = 12;

/** The start of a release's notes, for the terminal. */
export function whatsNew(notes: string | undefined, page: string): string {
  const lines = sanitize(notes ?? "")
    .split("\n")
    .filter((line) => line.trim());
  if (lines.length === 0) return "";
  const shown = lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES), `More at ${page}`] : lines;
  return `\n\nWhat's new:\n${shown.map((line) => `  ${line.replace(/^#+ /, "")}`).join("\n")}`;
}
