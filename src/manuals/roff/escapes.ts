import { glyph } from "./glyphs.ts";

/** Marks `\c`, after which the next line follows with no space. */
export const JOIN = "\uffff";

const NAME = String.raw`(?:\(..|\[[^\]]{0,80}\]|.)`;
const ESCAPE = new RegExp(
  String.raw`\\(?:${[
    String.raw`\(..|\[[^\]]{0,80}\]`,
    `[fFgkmMVY*$]${NAME}`,
    `n[+-]?${NAME}`,
    String.raw`s[+-]?(?:\([+-]?\d\d|\[[^\]]{0,20}\]|'[^']{0,20}'|(?<![+-])[1-3]\d|\d)`,
    // An argument between delimiters, which may hold a width such as \w'text'.
    String.raw`[AbBCDhHlLNoRSvwxXZ](.)(?:\\w'[^']{0,200}'|\\[^w]|\\w(?!')|(?!\1)[^\\]){0,400}\1`,
    ".|$",
  ].join("|")})`,
  "g",
);
const SILENT = "&|^%:)/,!{}adprtuz";
const SIMPLE: Readonly<Record<string, string>> = { e: "\\", E: "\\", "~": " ", "0": " ", t: " ", c: JOIN };

/** The name in `x`, `(xx` or `[name]`. */
export function bareName(name: string): string {
  if (name.length === 1) return name;
  return name.startsWith("[") ? name.slice(1, -1) : name.slice(1);
}

function render(sequence: string): string {
  const kind = sequence.charAt(1);
  if (sequence.length <= 2) return SIMPLE[kind] ?? (SILENT.includes(kind) ? "" : kind);
  if (kind === "(" || kind === "[") return glyph(bareName(sequence.slice(1)));
  if (kind === "C") return glyph(sequence.slice(3, -1));
  if (kind === "N") return glyph(`char${sequence.slice(3, -1)}`);
  return kind === "h" && sequence.charAt(3) !== "-" ? " " : "";
}

/** Turns escapes into the characters they stand for, and drops fonts, colours, motions and control characters. */
export function plainText(roff: string): string {
  return roff
    .replace(/\x1b\[[\d;]*m/g, "")
    .replace(ESCAPE, render)
    .replace(/[\x00-\x08\x0a-\x1f\x7f-\x9f\u00ad\u200b]/g, "");
}

export function withoutComment(line: string): string {
  if (!line.includes("\\")) return line;
  for (const match of line.matchAll(/\\./g)) {
    if (match[0] === '\\"' || match[0] === "\\#") return line.slice(0, match.index);
  }
  return line;
}

export function splitArguments(text: string): string[] {
  return [...text.matchAll(/"((?:[^"]|"")*)"?|(?:\\.?|[^ \t\\])+/g)].map(
    ([word, quoted]) => quoted?.replaceAll('""', '"') ?? word,
  );
}
