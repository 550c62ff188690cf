import { sanitize } from "../terminal/sanitize.ts";

/** A progress bar redraws its line after each carriage return, so only the last drawing is kept. */
function lastDrawing(line: string): string {
  return line.split("\r").findLast((drawing) => sanitize(drawing).trim()) ?? "";
}

function withoutReturns(text: string): string {
  if (!text.includes("\r")) return text;
  // With no line feed before the very end, carriage returns are the line ends of a classic Mac file.
  if (!text.trimEnd().includes("\n") && !(text.endsWith("\n") || text.startsWith("\r")))
    return text.replaceAll("\r", "\n");
  return text.replace(/[^\n]+/g, (line) => (line.includes("\r") ? lastDrawing(line) : line));
}

/** The text that a terminal would be left showing: no colour codes, progress frames or overstruck letters. */
export function withoutTerminalCodes(text: string): string {
  return withoutReturns(text)
    .replace(/[^\n\x08]\x08/gu, "")
    .replace(/\x1b[^\n\x1b]*(?:\x1b\\)?/g, sanitize);
}
