import type { Line } from "./interpreter.ts";

/** Stands for the leading cells of a row, where they are options. No macro can have this name. */
export const OPTION_ROW = "option row";
const OPTION_CELL = /^\s*--?[a-z]/i;

/** Reduces each tbl table to its rows, one paragraph each, without the layout lines. */
export function flattenTables(lines: readonly Line[]): Line[] {
  const output: Line[] = [];
  let state: "outside" | "layout" | "rows" = "outside";
  let separator = "\t";
  for (const line of lines) {
    const text = line.args[0] ?? "";
    if (line.macro === "TS") [state, separator] = ["layout", "\t"];
    else if (line.macro === "T&") state = "layout";
    else if (line.macro === "TE") {
      state = "outside";
      output.push(line);
    } else if (state === "layout") {
      separator = /tab ?\((.)\)/.exec(text)?.[1] ?? separator;
      if (text.trimEnd().endsWith(".")) state = "rows";
    } else if (state === "outside" || line.macro) output.push(line);
    else if (!/^[_=]$/.test(text)) {
      const startsRow = text.includes(separator) && !text.startsWith("T}");
      const cells = text.replace(/^T\}|T\{\s*$/g, "").split(separator);
      const optionCells = startsRow ? cells.findIndex((cell) => !OPTION_CELL.test(cell)) : 0;
      if (startsRow) output.push({ macro: "br", args: [] });
      if (optionCells > 0) output.push({ macro: OPTION_ROW, args: [cells.splice(0, optionCells).join(", ")] });
      output.push({ macro: "", args: [cells.join(" ")] });
    }
  }
  return output;
}
