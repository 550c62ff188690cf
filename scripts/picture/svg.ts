import type { IBufferCell, Terminal } from "@xterm/headless";

const CELL = { width: 8.4, height: 20 };
const MARGIN = 22;
const BACKGROUND = "#14171c";
const FOREGROUND = "#dde3ea";
/** The first eight colours of a terminal, which also serve for the bright eight. */
const PALETTE = ["#6b7480", "#f47c7c", "#8fd18a", "#e6c47a", "#74b2f7", "#cf9bf2", "#6fd0d6", FOREGROUND];
const FONTS = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace";

/** Neighbouring cells of one style. */
interface Run {
  column: number;
  width: number;
  text: string;
  attributes: string;
}

function attributesOf(cell: IBufferCell): string {
  return [
    cell.isFgPalette() ? ` fill="${PALETTE[cell.getFgColor() % PALETTE.length]}"` : "",
    cell.isBold() ? ' font-weight="bold"' : "",
    cell.isItalic() ? ' font-style="italic"' : "",
    cell.isUnderline() ? ' text-decoration="underline"' : "",
    cell.isDim() ? ' opacity=".6"' : "",
  ].join("");
}

/** Spaces end a run, so that each word is placed on the grid whatever font the reader has. */
function runsOf(emulator: Terminal, row: number): Run[] {
  const runs: Run[] = [];
  for (let column = 0; column < emulator.cols; column++) {
    const cell = emulator.buffer.active.getLine(row)?.getCell(column);
    if (!cell?.getChars().trim()) continue;
    const run = { column, width: cell.getWidth(), text: cell.getChars(), attributes: attributesOf(cell) };
    const last = runs.at(-1);
    if (last?.attributes === run.attributes && last.column + last.width === column) {
      last.text += run.text;
      last.width += run.width;
    } else runs.push(run);
  }
  return runs;
}

const across = (columns: number, from = 0): number => Number((from + columns * CELL.width).toFixed(1));

function drawRun({ column, width, text, attributes }: Run, row: number): string {
  const place = `x="${across(column, MARGIN)}" y="${MARGIN + (row + 0.75) * CELL.height}" textLength="${across(width)}"`;
  return `<text ${place}${attributes}>${Bun.escapeHTML(text)}</text>`;
}

/** All that an emulator shows above its cursor. */
export function drawTerminal(emulator: Terminal): string {
  const { baseY, cursorY } = emulator.buffer.active;
  const rows = Array.from({ length: baseY + cursorY }, (_, row) => runsOf(emulator, row));
  const width = across(emulator.cols, 2 * MARGIN);
  const height = rows.length * CELL.height + 2 * MARGIN;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    "<title>yo in a terminal</title>",
    `<rect width="100%" height="100%" rx="10" fill="${BACKGROUND}"/>`,
    `<g font-family="${FONTS}" font-size="14" fill="${FOREGROUND}">`,
    ...rows.map((runs, row) => runs.map((run) => drawRun(run, row)).join("")).filter(Boolean),
    "</g>",
    "</svg>\n",
  ].join("\n");
}
