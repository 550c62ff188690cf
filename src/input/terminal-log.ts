import { sanitize } from "../terminal/sanitize.ts";

const ERASES_LINE = /\x1b\[[012]?K/;
/** What only a meter draws: a bar, a spinner, a transfer rate, an unknown time, or git's `45% (9/20)`. */
const METER = /[█▉-▏━⠁-⣿]|\[[#=>. -]{5,200}\]|#{5}|%\||\d ?(?:[kKMG]i?B|it)\/s|--:--|% \(\d+\/\d+\)/;
/** The start of what changes from one drawing to the next. */
const MOVING_PART = /[\d.]{1,12} ?(?:%|[kKMG]i?B)|\d{1,12}\/\d|[█▉-▏━⠁-⣿]|\[[#=>. -]{5}|#/;
const CURL_METER = /^ *\d+ +[\d.]+[kMGT]? +\d+ .*(?:(?:--:--:--|\d+:\d\d:\d\d) +){3}/;
const FIELD_SEPARATOR = /[;\t"]|,\S/;
const LONGEST_DRAWING = 500;

export interface TerminalText {
  text: string;
  /** How many drawings of progress bars were left out. */
  overdrawn: number;
}

function percentOf(drawing: string): number {
  return Number(/(\d{1,3}(?:\.\d{1,6})?) ?%/.exec(drawing)?.[1] ?? 0);
}

function labelOf(drawing: string): string | undefined {
  const at = drawing.search(MOVING_PART);
  return at < 0 ? undefined : drawing.slice(0, at).trim();
}

/** Rows of data can hold percentages too, so `next` must be the same meter, no less far along. */
function isRedrawn(drawing: string, next: string, endsComplete: boolean): boolean {
  if (drawing.length > LONGEST_DRAWING || next.length > LONGEST_DRAWING) return false;
  if (CURL_METER.test(drawing) && CURL_METER.test(next)) return true;
  if (FIELD_SEPARATOR.test(drawing)) return false;
  const label = labelOf(drawing);
  if (label === undefined || label !== labelOf(next) || percentOf(next) < percentOf(drawing)) return false;
  if (METER.test(drawing) || METER.test(next)) return label !== "" || /^[^\p{L}]*[%⠁-⣿]/u.test(drawing);
  // A meter pads a bare percentage to cover the one before; a column of data does not.
  return endsComplete && (/\p{L}/u.test(label) ? drawing.includes("%") : /^ [ \d]\d%$/.test(drawing));
}

/** A carriage return ends a line, unless what stands before it is surely drawn over. */
function withoutRedrawing(line: string): TerminalText {
  const pieces = line.split("\r");
  const drawings = pieces.map(sanitize).filter((drawing) => drawing.trim());
  const last = drawings.at(-1) ?? "";
  const isErased = ERASES_LINE.test(line) && pieces.slice(1).every((piece, at) => erases(pieces[at] ?? "", piece));
  const endsComplete = drawings.length > 2 && percentOf(last) === 100;
  const kept = isErased
    ? [last]
    : drawings.filter((drawing, at) => !isRedrawn(drawing, drawings[at + 1] ?? "", endsComplete));
  const overdrawn = Math.max(0, drawings.length - kept.length);
  return { text: (overdrawn > 0 ? kept : pieces).join("\n"), overdrawn };
}

/** Only a code next to the return counts: grep and gcc put the same one after every colour. */
function erases(before: string, after: string): boolean {
  return /^\x1b\[[012]?K/.test(after) || /(?<!m)\x1b\[[012]?K$/.test(before) || !before || !after;
}

/** The text that a terminal would be left showing: no colour codes, progress frames or overstruck letters. */
export function readTerminalText(raw: string): TerminalText {
  let overdrawn = 0;
  const redraw = (line: string): string => {
    if (!line.includes("\r")) return line;
    const result = withoutRedrawing(line);
    overdrawn += result.overdrawn;
    return result.text;
  };
  // Returns beside a line feed are part of that line end.
  const lines = raw.includes("\r")
    ? raw.replace(/(?<!\r)\r+\n\r?|\n\r|^\r/g, (end) => (end === "\r" ? "" : "\n")).replace(/[^\n]+/g, redraw)
    : raw;
  const text = lines.replace(/[^\n\x08]\x08/gu, "").replace(/\x1b[^\n\x1b]*(?:\x1b\\)?/g, sanitize);
  return { text, overdrawn };
}

export function withoutTerminalCodes(text: string): string {
  return readTerminalText(text).text;
}
