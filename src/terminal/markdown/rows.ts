import { type Look, type Pen, PLAIN } from "./look.ts";

/** What stands before the first row of a paragraph, and before each later one. */
export interface Margin {
  first: string;
  rest: string;
}

export const NO_MARGIN: Margin = { first: "", rest: "" };

/** Chinese, Japanese and emoji come without spaces, and a row may end between any two. */
const STANDS_ALONE = /[\p{sc=Han}\u3001-\u30ff\uff01-\uff60\p{Emoji_Presentation}]/u;
const NEVER_STARTS_ROW = /[\p{M}\p{Pe}\p{Pf}\p{Po}\p{Lm}\p{Emoji_Modifier}\p{RI}\p{Cf}]/u;
const NEVER_ENDS_ROW = /[\p{Ps}\p{Pi}\u200d]/u;

function mayBreakBetween(left: string, right: string): boolean {
  if (left < "\u2000" && right < "\u2000") return false;
  if (NEVER_ENDS_ROW.test(left) || NEVER_STARTS_ROW.test(right)) return false;
  return STANDS_ALONE.test(left) || STANDS_ALONE.test(right);
}

/**
 * Fills rows with words as they arrive. A word wider than a row is left for the terminal to wrap, so that an address or
 * a path can still be copied in one piece.
 */
export class RowFiller {
  private finished = "";
  private row = "";
  private rowWidth = 0;
  private spaces = 0;
  private word = "";
  private plainWord = "";
  private previous = "";
  private pen = PLAIN;
  private nextMargin: string;
  private readonly marginWidth: number;
  /** Whether the word is wider than a row, and goes out as it comes. */
  isSpilling = false;

  constructor(
    private readonly look: Pick<Look, "width">,
    private readonly margin: Margin,
  ) {
    this.nextMargin = margin.first;
    this.marginWidth = Bun.stringWidth(margin.first);
  }

  add(text: string, pen: Pen): void {
    for (const character of text) {
      const isSpace = character === " " || character === "\t";
      if (isSpace || mayBreakBetween(this.previous, character)) this.placeWord();
      if (isSpace) this.spaces++;
      else this.extendWord(character, pen);
      this.previous = character;
    }
  }

  /** The text that can no longer change, once. */
  take(): string {
    const { finished } = this;
    this.finished = "";
    return finished;
  }

  end(): string {
    this.placeWord();
    if (this.row || this.nextMargin !== this.margin.rest) this.endRow();
    return this.take();
  }

  /** A copy to try text on. */
  fork(): RowFiller {
    return Object.assign(new RowFiller(this.look, this.margin), this);
  }

  private get room(): number {
    return this.look.width - this.marginWidth;
  }

  private extendWord(character: string, pen: Pen): void {
    const styled = pen.on === this.pen.on ? character : this.pen.off + pen.on + character;
    this.pen = pen;
    if (this.isSpilling) {
      this.finished += styled;
      return;
    }
    this.word += styled;
    this.plainWord += character;
    const { length } = this.plainWord;
    // The test of length alone stops a flood of characters that have no width.
    if (length * 2 > this.room && (length > this.room * 8 || Bun.stringWidth(this.plainWord) > this.room)) this.spill();
  }

  private spill(): void {
    if (this.row) this.endRow();
    this.finished += this.nextMargin + this.word;
    this.nextMargin = this.margin.rest;
    this.word = this.plainWord = "";
    this.isSpilling = true;
  }

  private placeWord(): void {
    if (this.isSpilling) {
      this.finished += `${this.pen.off}\n`;
      this.isSpilling = false;
    } else if (this.word) {
      const width = Bun.stringWidth(this.plainWord);
      if (this.row && this.rowWidth + this.spaces + width > this.room) this.endRow();
      const gap = this.row ? this.spaces : 0;
      this.row += " ".repeat(gap) + this.word + this.pen.off;
      this.rowWidth += gap + Math.max(1, width);
      this.spaces = 0;
      this.word = this.plainWord = "";
    }
    this.pen = PLAIN;
  }

  private endRow(): void {
    this.finished += `${this.nextMargin}${this.row}\n`;
    this.nextMargin = this.margin.rest;
    this.row = "";
    this.rowWidth = 0;
  }
}
