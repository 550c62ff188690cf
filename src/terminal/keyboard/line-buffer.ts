import type { Action } from "./keys.ts";

const GRAPHEMES = new Intl.Segmenter();
const WORD = /[\p{L}\p{N}\p{M}]/u;
const NOT_SPACE = /\S/;
const MOST_UNDOS = 200;

/** Text being edited, and a cursor that always sits between two whole characters. */
export class LineBuffer {
  cursor: number;
  private cutText = "";
  private lastAction: Action | "insert" | undefined;
  private readonly undos: [text: string, cursor: number][] = [];

  constructor(public text: string) {
    this.cursor = text.length;
  }

  /** Puts `text` in place of a range, and the cursor after it. */
  replace(from: number, to: number, text: string): void {
    if (from === to && !text) return;
    if (this.undos.push([this.text, this.cursor]) > MOST_UNDOS) this.undos.shift();
    this.text = this.text.slice(0, from) + text + this.text.slice(to);
    this.cursor = from + text.length;
    this.lastAction = undefined;
  }

  insert(text: string): void {
    // Undo takes back a word at a time.
    const continuesWord = this.lastAction === "insert" && text.length === 1 && WORD.test(text);
    this.replace(this.cursor, this.cursor, text);
    if (continuesWord) this.undos.pop();
    this.lastAction = "insert";
  }

  /** Moves to the line above or below. False when there is none. */
  moveLine(direction: "up" | "down"): boolean {
    const [start, end] = [this.lineStart(this.cursor), this.lineEnd(this.cursor)];
    if (direction === "up" ? start === 0 : end === this.text.length) return false;
    const column = Bun.stringWidth(this.text.slice(start, this.cursor));
    this.cursor = direction === "up" ? this.lineStart(start - 1) : end + 1;
    let reached = 0;
    for (const { segment } of GRAPHEMES.segment(this.text.slice(this.cursor, this.lineEnd(this.cursor)))) {
      reached += Bun.stringWidth(segment);
      if (reached > column) break;
      this.cursor += segment.length;
    }
    return true;
  }

  /** Does what a key does to the text or the cursor, if anything. */
  apply(action: Action): void {
    const at = this.cursor;
    const edits: Partial<Record<Action, () => void>> = {
      left: () => this.moveTo(this.before(at)),
      right: () => this.moveTo(this.after(at)),
      home: () => this.moveTo(this.lineStart(at)),
      end: () => this.moveTo(this.lineEnd(at)),
      wordLeft: () => this.moveTo(this.wordStart(WORD)),
      wordRight: () => this.moveTo(this.wordEnd()),
      newline: () => this.insert("\n"),
      backspace: () => this.replace(this.before(at), at, ""),
      delete: () => this.replace(at, this.after(at), ""),
      cutToStart: () => this.cut(Math.min(this.lineStart(at), this.before(at)), at),
      cutToEnd: () => this.cut(at, Math.max(this.lineEnd(at), this.after(at))),
      cutToSpace: () => this.cut(this.wordStart(NOT_SPACE), at),
      cutWordLeft: () => this.cut(this.wordStart(WORD), at),
      cutWordRight: () => this.cut(at, this.wordEnd()),
      yank: () => this.insert(this.cutText),
      transpose: () => this.transpose(),
      undo: () => {
        [this.text, this.cursor] = this.undos.pop() ?? [this.text, at];
      },
    };
    edits[action]?.();
    this.lastAction = action;
  }

  private moveTo(at: number): void {
    this.cursor = at;
  }

  /** Cuts in a row are yanked back as one. */
  private cut(from: number, to: number): void {
    if (from === to) return;
    const kept = this.lastAction?.startsWith("cut") ? this.cutText : "";
    const text = this.text.slice(from, to);
    this.cutText = from < this.cursor ? text + kept : kept + text;
    this.replace(from, to, "");
  }

  private transpose(): void {
    const middle = this.cursor === this.lineEnd(this.cursor) ? this.before(this.cursor) : this.cursor;
    const [from, to] = [this.before(middle), this.after(middle)];
    if (from < middle) this.replace(from, to, this.text.slice(middle, to) + this.text.slice(from, middle));
  }

  private before(at: number): number {
    return GRAPHEMES.segment(this.text).containing(at - 1)?.index ?? 0;
  }

  private after(at: number): number {
    const character = GRAPHEMES.segment(this.text).containing(at);
    return character ? character.index + character.segment.length : at;
  }

  private lineStart(at: number): number {
    return this.text.slice(0, at).lastIndexOf("\n") + 1;
  }

  private lineEnd(at: number): number {
    const end = this.text.indexOf("\n", at);
    return end < 0 ? this.text.length : end;
  }

  private wordStart(letter: RegExp): number {
    let at = this.cursor;
    while (at > 0 && !letter.test(this.text.charAt(at - 1))) at--;
    while (at > 0 && letter.test(this.text.charAt(at - 1))) at--;
    return GRAPHEMES.segment(this.text).containing(at)?.index ?? at;
  }

  private wordEnd(): number {
    let at = this.cursor;
    while (at < this.text.length && !WORD.test(this.text.charAt(at))) at++;
    while (at < this.text.length && WORD.test(this.text.charAt(at))) at++;
    return this.after(at - 1);
  }
}
