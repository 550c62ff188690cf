import { addStyles, type Look, type Pen, PLAIN } from "./look.ts";
import { drawProse } from "./prose.ts";
import { type Margin, NO_MARGIN } from "./rows.ts";

const GAP_WIDTH = 3;
/** Text wrapped narrower than this is harder to read than a list. */
const NARROWEST_COLUMN = 10;
const LONGEST_LABEL = 60;
/** Outside code spans. */
const LINE_BREAK = /<br ?\/?>(?=[^`]*(?:`[^`]*`[^`]*)*$)/i;
/** An escaped bar, a code span or inline math, in each of which a bar is text. */
const TOKEN = /\\\||``.{1,200}?``|`[^`]{0,200}`|\$[^\s$](?:(?! \| )[^$]){0,200}?[^\s$]\$(?![\w{(])|[^|`\\$]+|./gs;
const TOKEN_BUT_MATH = /\\\||``.{1,200}?``|`[^`]{0,200}`|[^|`\\]+|./gs;
/** In a basic regular expression the backslash is part of the operator. */
const BASIC_REGEX = /\b(?:grep|sed)(?! -\w*[EPr])(?: -\w+)* (["'])[^"']*\\\|[^"']*\1/;

/** Past `most` cells, bars are text: first those with no space beside them, then the last. */
function cellsOf(row: string, most = Number.POSITIVE_INFINITY): string[] {
  const split = (isBorder: (around: string) => boolean, seesMath = true): string[] => {
    const text = row.trim().replace(/^\||(?<!\\)\|$/g, "");
    const cells = [""];
    for (const { 0: token, index } of text.matchAll(seesMath ? TOKEN : TOKEN_BUT_MATH)) {
      if (token === "|" && isBorder(text.slice(Math.max(0, index - 1), index + 2))) cells.push("");
      else
        cells[cells.length - 1] += /^\$/.test(token) || BASIC_REGEX.test(token) ? token : token.replaceAll("\\|", "|");
    }
    return cells;
  };
  const withMath = split(() => true);
  // Too few cells means that two dollar signs were prices or variables.
  const all = withMath.length < most && Number.isFinite(most) ? split(() => true, false) : withMath;
  const spaced = all.length > most ? split((around) => around === " | ") : all;
  const cells = spaced.length >= most ? spaced : all;
  return [...cells.slice(0, most - 1), ...(cells.length >= most ? [cells.slice(most - 1).join("|")] : [])].map((cell) =>
    cell.trim(),
  );
}

/** Whether `row` is the line of dashes under a table's heading. */
export function isDivider(row: string): boolean {
  return row.includes("|") && row.includes("-") && cellsOf(row).every((cell) => /^:?-+:?$/.test(cell));
}

function align(text: string, width: number, divider = ""): string {
  const spare = Math.max(0, width - Bun.stringWidth(text));
  const left = divider.endsWith(":") ? Math.floor(spare / (divider.startsWith(":") ? 2 : 1)) : 0;
  return " ".repeat(left) + text + " ".repeat(spare - left);
}

/** Held back until its last row, because that row may widen a column. */
export class Table {
  private readonly heading: string[];
  private readonly dividers: string[];
  private readonly rows: string[][] = [];
  private readonly bold: Pen;

  constructor(
    private readonly look: Look,
    private readonly margin: Margin,
    heading: string,
    divider: string,
  ) {
    this.dividers = cellsOf(divider);
    this.heading = cellsOf(heading);
    this.bold = addStyles(PLAIN, look.paint, "bold");
  }

  add(row: string): void {
    this.rows.push(cellsOf(row, this.heading.length));
  }

  preview(): string {
    return this.margin.rest + this.look.paint("dim", `Table: row ${this.rows.length + 1}...`);
  }

  draw(): string {
    const room = this.look.width - Bun.stringWidth(this.margin.rest);
    const widths = this.columnWidths(room);
    const lines = widths ? this.asGrid(widths) : this.asRecords(room);
    return lines.map((line, at) => `${((at ? this.margin.rest : this.margin.first) + line).trimEnd()}\n`).join("");
  }

  private wrap(cell: string, width: number, pen = PLAIN, margin = NO_MARGIN): string[] {
    const parts = cell.split(LINE_BREAK).map((part, at) => {
      return drawProse(part, { ...this.look, width }, at ? { ...margin, first: margin.rest } : margin, pen);
    });
    return parts.join("").split("\n").slice(0, -1);
  }

  /** The widest row of a column's cells, when they are wrapped to `width`. */
  private measure(column: number, width: number): number {
    return [this.heading, ...this.rows]
      .flatMap((row) => this.wrap(row[column] ?? "", width))
      .reduce((most, line) => Math.max(most, Bun.stringWidth(line)), 1);
  }

  /** Undefined when the columns cannot stand side by side without breaking words. */
  private columnWidths(room: number): number[] | undefined {
    let spare = room - GAP_WIDTH * (this.heading.length - 1);
    if (spare < this.heading.length) return undefined;
    const columns = this.heading.map((_, at) => {
      const wanted = this.measure(at, room);
      return { wanted, width: Math.max(this.measure(at, NARROWEST_COLUMN), Math.min(wanted, NARROWEST_COLUMN)) };
    });
    for (const { width } of columns) spare -= width;
    if (spare < 0) return undefined;
    for (; spare > 0; spare--) {
      const [narrowest] = columns.filter(({ width, wanted }) => width < wanted).sort((a, b) => a.width - b.width);
      if (narrowest) narrowest.width++;
    }
    return columns.map(({ width }) => width);
  }

  private asGrid(widths: number[]): string[] {
    const { paint } = this.look;
    const draw = (row: string[], pen: Pen): string[] => {
      const cells = widths.map((width, at) => this.wrap(row[at] ?? "", width, pen));
      return Array.from({ length: Math.max(1, ...cells.map((cell) => cell.length)) }, (_, line) =>
        widths
          .map((width, at) => align(cells[at]?.[line] ?? "", width, this.dividers[at]))
          .join(` ${paint("dim", "│")} `),
      );
    };
    const rule = paint("dim", widths.map((width) => "─".repeat(width)).join("─┼─"));
    const rows = this.rows.map((row) => draw(row, PLAIN));
    // Once a row takes several lines, only a rule shows where the next begins.
    const isRuled = rows.some((row) => row.length > 1);
    return [...draw(this.heading, this.bold), ...rows.flatMap((row, at) => (isRuled || !at ? [rule, ...row] : row))];
  }

  private asRecords(room: number): string[] {
    if (this.rows.length === 0) return this.heading.flatMap((cell) => this.wrap(cell, room, this.bold));
    const labels = this.heading.map((cell) => {
      const label = cell.replace(/^\*\*(.+)\*\*$/, "$1");
      return label && `**${label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL)}…` : label}:** `;
    });
    const hanging = { first: "", rest: "  " };
    return this.rows.flatMap((row, at) => [
      ...(at ? [""] : []),
      ...row.flatMap((cell, column) => this.wrap((labels[column] ?? "") + cell, room - 2, PLAIN, hanging)),
    ]);
  }
}
