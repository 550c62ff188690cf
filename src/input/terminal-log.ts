import { sanitize } from "../terminal/sanitize.ts";

/** A percentage, a count such as 3/20, a size, a bar or spinner, or the code that erases a line. */
const PROGRESS =
  /\d ?%|(?<![\d/])\d+\/\d+(?![\d/])|\d ?[kMG]i?B|[█⠀-⣿]|[#=]{5}|[-\\|/] ?$|^[-\\|/] |\.\.\. ?$|--:--|\x1b\[[02]?K/;

/** Of a progress bar's drawings only the last is kept. Any other carriage return ends a line, so no data is lost. */
function withoutRedrawing(line: string): string {
  const drawings = line.split("\r").filter((drawing) => sanitize(drawing).trim());
  const overdrawn = drawings.slice(0, -1);
  const isProgress = overdrawn.filter((drawing) => PROGRESS.test(drawing)).length * 2 >= overdrawn.length;
  return isProgress ? (drawings.at(-1) ?? "") : line.replaceAll("\r", "\n");
}

function withoutReturns(text: string): string {
  if (!text.includes("\r")) return text;
  const isClassicMac = !text.includes("\n") && !text.startsWith("\r");
  if (isClassicMac) return text.replaceAll("\r", "\n");
  return text.replace(/[^\n]+/g, (line) => (line.includes("\r") ? withoutRedrawing(line) : line));
}

/** The text that a terminal would be left showing: no colour codes, progress frames or overstruck letters. */
export function withoutTerminalCodes(text: string): string {
  return withoutReturns(text)
    .replace(/[^\n\x08]\x08/gu, "")
    .replace(/\x1b[^\n\x1b]*(?:\x1b\\)?/g, sanitize);
}
