import type { Paint, Style } from "../style.ts";

/** Where text is drawn. The size may change between two pieces of a stream. */
export interface Look {
  readonly paint: Paint;
  width: number;
  height: number;
}

/** The sequences that turn a set of styles on and off. */
export interface Pen {
  readonly on: string;
  readonly off: string;
}

export const PLAIN: Pen = { on: "", off: "" };

export function addStyles(pen: Pen, paint: Paint, ...styles: Style[]): Pen {
  return styles.reduce((outer, style) => {
    const [on = "", off = ""] = paint(style, "\0").split("\0");
    return outer.on.includes(on) ? outer : { on: outer.on + on, off: off + outer.off };
  }, pen);
}

/** Without styles, the marks that carry meaning have to stay in the text. */
export function hasStyles(paint: Paint): boolean {
  return paint("bold", " ") !== " ";
}
