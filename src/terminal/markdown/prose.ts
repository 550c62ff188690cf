import { countMarks, drawInline, type Ending } from "./inline.ts";
import { REACH } from "./literal.ts";
import type { Look, Pen } from "./look.ts";
import { type Margin, RowFiller } from "./rows.ts";

/** A line of the source whose kind is known, and whose text is drawn as it arrives. */
export interface OpenLine {
  /** Returns the output that is now final. */
  write(text: string): string;
  /** How the rest would look if the line ended here. */
  preview(): string;
  end(): string;
}

/** No real prose has this many marks waiting on an unclosed one. Reading them all again for each small piece is slow. */
const FLOOD_OF_MARKS = 64;

export class ProseLine implements OpenLine {
  private readonly rows: RowFiller;
  private undecided = "";
  private before = "";
  /** In a flood, `undecided` is not read again until it is this long. */
  private nextReading = 0;
  private lastPreview?: string;

  constructor(
    private readonly look: Look,
    margin: Margin,
    private readonly pen: Pen,
    private readonly isVerbatim = false,
  ) {
    this.rows = new RowFiller(look, margin);
  }

  write(text: string): string {
    this.undecided += text;
    if (this.undecided.length < this.nextReading) return "";
    const drawn = this.drawOn(this.rows, "open");
    this.before = (this.before + this.undecided.slice(0, drawn)).slice(-REACH.before);
    this.undecided = this.undecided.slice(drawn);
    this.nextReading = countMarks(this.undecided) > FLOOD_OF_MARKS ? this.undecided.length * 1.25 : 0;
    this.lastPreview = undefined;
    return this.rows.take();
  }

  preview(): string {
    // The cursor is somewhere inside a row that the terminal wrapped, and could not be brought back there.
    if (this.rows.isSpilling) return "";
    if (this.nextReading > 0 && this.lastPreview !== undefined) return this.lastPreview;
    const rows = this.rows.fork();
    this.drawOn(rows, "guessed");
    this.lastPreview = rows.end();
    return this.lastPreview;
  }

  end(): string {
    this.drawOn(this.rows, "closed");
    return this.rows.end();
  }

  private drawOn(rows: RowFiller, ending: Ending): number {
    if (this.isVerbatim) {
      rows.add(this.undecided, this.pen);
      return this.undecided.length;
    }
    const output = { paint: this.look.paint, add: rows.add.bind(rows) };
    return drawInline(this.undecided, this.pen, output, ending, this.before);
  }
}

export function drawProse(text: string, look: Look, margin: Margin, pen: Pen): string {
  const line = new ProseLine(look, margin, pen);
  return line.write(text) + line.end();
}
