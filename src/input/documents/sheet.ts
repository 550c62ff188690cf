import { type Output, tableRow } from "./output.ts";

/** Excel and LibreOffice both end there. */
export const MAX_COLUMNS = 16384;

/** Writes the rows of one sheet. Empty rows take no room: the row after them is given its number. */
export class SheetRows {
  private last = 0;

  constructor(private readonly output: Output) {}

  add(number: number, cells: string[], isHidden: boolean, repeats = 1): void {
    const filled = cells.slice(0, cells.findLastIndex((cell) => cell?.trim()) + 1);
    if (filled.length === 0) return;
    this.output.needRoom(repeats * filled.reduce((sum, cell) => sum + cell.length, filled.length * 3));
    if (number !== this.last + 1) this.output.add(`\n[From row ${number}]`);
    this.output.add(`${tableRow(filled)}${isHidden ? " (hidden row)" : ""}\n`.repeat(repeats).slice(0, -1));
    this.last = number + repeats - 1;
  }
}

/** A for 1, AA for 27. */
function columnName(number: number): string {
  return number > 0 ? columnName(Math.floor((number - 1) / 26)) + String.fromCharCode(65 + ((number - 1) % 26)) : "";
}

export function hiddenColumns(first: number, last: number): string {
  return first === last
    ? `[Column ${columnName(first)} is hidden]`
    : `[Columns ${columnName(first)} to ${columnName(last)} are hidden]`;
}

export function sheetTitle(name: string | undefined, isHidden: boolean): string {
  return `Sheet: ${name ?? ""}${isHidden ? " (hidden)" : ""}`;
}

export function uncalculated(formula: string, output: Output): string {
  output.remarks.add("Formulas that were saved without a result are sent as formulas.");
  return `=${formula}`;
}
