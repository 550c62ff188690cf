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

function sharedLength(line: string, indent: string): number {
  let shared = 0;
  while (shared < indent.length && line[shared] === indent[shared]) shared++;
  return shared;
}

/** A fenced block. */
export class Fence {
  private readonly language: string;
  private readonly colour: (line: string) => string;
  /** As much of `indent` as every line so far has had. Taking off more would flatten the code. */
  private margin: string;

  /** `indent` is what lists and quotes put before each line in the source. */
  constructor(
    private readonly look: Look,
    private readonly indent: string,
    private readonly mark: string,
    info: string,
  ) {
    this.margin = indent;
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
    return new CodeLine(this.look, (line) =>
      this.colour(this.endsIn(line) ? line.trimEnd().slice(0, -this.mark.length) : line),
    );
  }

  codeOf(line: string): string {
    return line.slice(sharedLength(line, this.margin));
  }

  /** Takes note of a finished line of code. */
  follow(line: string): void {
    if (/[^\s>]/.test(line)) this.margin = this.margin.slice(0, sharedLength(line, this.margin));
  }

  isClosedBy(line: string): boolean {
    const rest = line.slice(sharedLength(line, this.indent));
    return /^ {0,3}(`+|~+)\s*$/.exec(rest)?.[1]?.startsWith(this.mark) ?? false;
  }

  /** Whether the closing fence is stuck to the end of a line of code that is no comment. */
  endsIn(code: string): boolean {
    return this.mark === "```" && /^(?!\s*(?:#|\/\/|\*))(?:(?!```).)*[^\s`"'^]["']?(?<![=(,] ?["'])```\s*$/.test(code);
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
