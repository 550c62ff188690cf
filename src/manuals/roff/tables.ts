import type { Line } from "./interpreter.ts";

/** Reduces each tbl table to its rows, one paragraph each, without the layout lines. */
export function flattenTables(lines: readonly Line[]): Line[] {
  const output: Line[] = [];
  let state: "outside" | "layout" | "rows" = "outside";
  let separator = "\t";
  for (const line of lines) {
    const text = line.args[0] ?? "";
    if (line.macro === "TS") [state, separator] = ["layout", "\t"];
    else if (line.macro === "T&") state = "layout";
    else if (line.macro === "TE") state = "outside";
    else if (state === "layout") {
      separator = /tab ?\((.)\)/.exec(text)?.[1] ?? separator;
      if (text.trimEnd().endsWith(".")) state = "rows";
    } else if (state === "outside" || line.macro) output.push(line);
    else if (!/^[_=]$/.test(text)) {
      if (text.includes(separator) && !text.startsWith("T}")) output.push({ macro: "br", args: [] });
      output.push({ macro: "", args: [text.replace(/^T\}|T\{\s*$/g, "").replaceAll(separator, " ")] });
    }
  }
  return output;
}
