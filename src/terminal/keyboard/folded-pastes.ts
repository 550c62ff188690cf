import { counted } from "../counted.ts";

const MOST_LINES_SHOWN = 5;
const MOST_CHARACTERS_SHOWN = 1000;
/** The far end of Unicode's private use area, which no font is known to fill. */
const FIRST_STAND_IN = 0x10f000;
const STAND_IN = /[\u{10f000}-\u{10fffd}]/gu;

/** Long pastes, each held in the line as one character, so that every key treats it as a unit. */
export class FoldedPastes {
  private readonly pastes = new Map<string, { text: string; label: string }>();

  /** What to put in the line for a paste: itself, if it is short. */
  fold(text: string): string {
    const lines = text.replace(/\n$/, "").split("\n").length;
    if (lines <= MOST_LINES_SHOWN && text.length <= MOST_CHARACTERS_SHOWN) return text;
    const standIn = String.fromCodePoint(FIRST_STAND_IN + this.pastes.size);
    const size = lines > 1 ? counted(lines, "line") : counted([...text].length, "character");
    this.pastes.set(standIn, { text, label: `[pasted ${size}]` });
    return standIn;
  }

  shown(line: string): string {
    return line.replace(STAND_IN, (standIn) => this.pastes.get(standIn)?.label ?? standIn);
  }

  whole(line: string): string {
    return line.replace(STAND_IN, (standIn) => this.pastes.get(standIn)?.text ?? standIn);
  }
}
