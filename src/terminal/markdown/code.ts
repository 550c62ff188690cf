import { highlighter } from "./highlight.ts";
import { hasStyles, type Look } from "./look.ts";
import type { OpenLine } from "./prose.ts";

const LONGEST_COLOURED_LINE = 2000;
const WIDEST_RULE = 80;

/** Code is never wrapped or indented. A line is coloured when it ends, unless it has grown too tall to draw again. */
export class CodeLine implements OpenLine {
  private text = "";
  private isTooTall = false;
  private readonly longest: number;

  constructor(
    { width, height }: Look,
    private readonly colour: (line: string) => string = (line) => line,
  ) {
    this.longest = Math.min(LONGEST_COLOURED_LINE, ((height - 1) * width) / 2);
  }

  write(text: string): string {
    if (this.isTooTall) return text;
    this.text += text;
    this.isTooTall = this.text.length > this.longest;
    return this.isTooTall ? this.text : "";
  }

  preview(): string {
    return this.isTooTall ? "" : this.text;
  }

  end(): string {
    return this.isTooTall ? "\n" : `${this.colour(this.text)}\n`;
  }
}

/** A fenced block. */
export class Fence {
  private readonly language: string;
  private readonly colour: (line: string) => string;

  /** `indent` is what lists and quotes put before each line in the source. */
  constructor(
    private readonly look: Look,
    private readonly indent: string,
    private readonly mark: string,
    info: string,
  ) {
    this.language = info.trim().split(/\s/, 1)[0] ?? "";
    this.colour = highlighter(this.language, look.paint);
  }

  opening(): string {
    return this.rule(this.language);
  }

  closing(): string {
    return this.rule("");
  }

  newLine(): CodeLine {
    return new CodeLine(this.look, this.colour);
  }

  codeOf(line: string): string {
    let shared = 0;
    while (shared < this.indent.length && line[shared] === this.indent[shared]) shared++;
    return line.slice(shared);
  }

  isClosedBy(line: string): boolean {
    return /^ {0,3}(`+|~+)\s*$/.exec(this.codeOf(line))?.[1]?.startsWith(this.mark) ?? false;
  }

  /** A block inside a quote ends with the quote. */
  isLeftBy(line: string): boolean {
    return this.indent.includes(">") && !/^\s*>/.test(line);
  }

  private rule(label: string): string {
    const { paint, width } = this.look;
    if (!hasStyles(paint)) return `${this.mark}${label}\n`;
    const start = label ? `── ${label} ` : "";
    const fill = Math.max(0, Math.min(width, WIDEST_RULE) - Bun.stringWidth(start));
    return `${paint("dim", start + "─".repeat(fill))}\n`;
  }
}
