import type { Output } from "../../system/host.ts";

const GRAPHEMES = new Intl.Segmenter();
const TAB = "    ";
const CLEAR_ROW = "\x1b[2K";
export const CLEAR_SCREEN = "\x1b[H\x1b[2J";
const CLEAR_BELOW = "\x1b[J";
/** More than a window holds. Only this much on each side of the cursor is laid out, so a huge paste stays quick. */
const REACH = 20_000;

interface Layout {
  rows: string[];
  cursorRow: number;
  cursorColumn: number;
}

const move = (count: number, direction: "A" | "C"): string => (count > 0 ? `\x1b[${count}${direction}` : "");
const indentFor = (prompt: string): string => " ".repeat(Bun.stringWidth(prompt));

/** Breaks the rows itself, because terminals disagree on where a full row or a wide character leaves the cursor. */
function layOut(prompt: string, text: string, cursor: number, width: number, isProse: boolean): Layout {
  const layout: Layout = { rows: [], cursorRow: 0, cursorColumn: 0 };
  const indent = indentFor(prompt);
  let [row, column] = [prompt, indent.length];
  const startRow = (prefix: string): void => {
    layout.rows.push(row);
    [row, column] = [prefix, prefix.length];
  };
  // The added line end gives the cursor a place after the last character.
  for (const { segment, index } of GRAPHEMES.segment(`${text}\n`)) {
    const shown = segment === "\t" ? TAB : segment;
    const cells = Bun.stringWidth(shown);
    const word = isProse && text[index - 1] === " " ? /^\S*/.exec(text.slice(index, index + width))?.[0] : "";
    // A word moves down whole, with the space after it, unless it is too long for any row.
    const wordCells = Bun.stringWidth(word ?? "") + 1;
    const needed = Math.max(cells, indent.length + wordCells <= width ? wordCells : 1);
    if (column + needed > width) startRow(isProse ? indent : "");
    if (index <= cursor) [layout.cursorRow, layout.cursorColumn] = [layout.rows.length, column];
    if (segment === "\n") startRow(indent);
    else [row, column] = [row + shown, column + cells];
  }
  return layout;
}

/** Draws a prompt and the text after it, again and again in the same place. */
export class LineView {
  private drawn: Layout | undefined;

  constructor(
    private readonly screen: Output,
    private readonly isProse: boolean,
  ) {}

  draw(prompt: string, text: string, cursor: number): void {
    const from = cursor > REACH ? Math.floor(cursor / REACH - 1) * REACH : 0;
    const whole = layOut(prompt, text.slice(from, cursor + REACH), cursor - from, this.screen.columns(), this.isProse);
    // A row that has scrolled off cannot be redrawn, so a tall text shows only the rows around the cursor.
    const height = Math.max(1, this.screen.rows() - 1);
    const top = Math.max(0, Math.min(whole.cursorRow - Math.floor(height / 2), whole.rows.length - height));
    const rows = whole.rows.slice(top, top + height);
    const cursorRow = whole.cursorRow - top;
    const body = rows.map((row) => CLEAR_ROW + row).join("\r\n");
    const isLastFull = Bun.stringWidth(rows.at(-1) ?? "") >= this.screen.columns();
    const toCursor = `\r${move(rows.length - 1 - cursorRow, "A")}${move(whole.cursorColumn, "C")}`;
    this.screen.write(this.toTop() + body + (isLastFull ? "" : CLEAR_BELOW) + toCursor);
    this.drawn = { rows, cursorRow, cursorColumn: whole.cursorColumn };
  }

  /** Prints the text for good, and moves below it. The terminal wraps all but prose, so that it can be copied. */
  leave(prompt: string, text: string): void {
    const shown =
      this.isProse && text.length < REACH
        ? layOut(prompt, text, 0, this.screen.columns(), true).rows.join("\n")
        : prompt + text.replaceAll("\t", TAB).replaceAll("\n", `\n${indentFor(prompt)}`);
    // The space keeps the cursor off the corner, where tmux takes an erase for a cleared screen and saves a copy.
    this.screen.write(`${this.toTop()} ${CLEAR_BELOW}\r${shown}\n`);
    this.drawn = undefined;
  }

  clearScreen(): void {
    this.screen.write(CLEAR_SCREEN);
    this.drawn = undefined;
  }

  /** In a window that has become narrower, the terminal has split each long row into several. */
  private toTop(): string {
    if (!this.drawn) return "\r";
    const width = this.screen.columns();
    const above = this.drawn.rows
      .slice(0, this.drawn.cursorRow)
      .reduce((count, row) => count + Math.max(1, Math.ceil(Bun.stringWidth(row) / width)), 0);
    return `\r${move(above + Math.floor(this.drawn.cursorColumn / width), "A")}`;
  }
}
