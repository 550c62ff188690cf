import type { Style } from "../style.ts";
import { CodeLine, Fence } from "./code.ts";
import { type Container, type Placement, place, RULE } from "./containers.ts";
import { addStyles, hasStyles, type Look, PLAIN } from "./look.ts";
import { type OpenLine, ProseLine } from "./prose.ts";
import { isDivider, Table } from "./table.ts";
import { STARTS_VERBATIM, type Verbatim, verbatimAfter } from "./verbatim.ts";

/** This much of a line settles what kind it is. Nothing past it is examined twice. */
const HEAD_LENGTH = 256;
const ONLY_MARKS = /^[\s>*+\-_#=`~\d.,/)[\]xX]*$/;
const FENCE_AFTER_SENTENCE = /^([ \t]*)[^`]*[:：.]\** *(```)([\w+-]*)\s*$/;
const FENCE = /^([ \t]*)(`{3,}(?=[^`]*$)|~{3,})(.*)$/s;
const HEADING = /^ {0,3}(#{1,6})[ \t]+/;
const HEADING_STYLES: Style[][] = [["bold", "magenta"], ["bold", "blue"], ["bold"]];
const STARTS_WITH_BAR = /^\s*\|/;
/** A table needs no outer bars, so a short line with an early bar may be a heading row as well. */
const FIRST_CELL_LENGTH = 24;
const HAS_EARLY_BAR = new RegExp(`^[^|\`]{0,${FIRST_CELL_LENGTH}}\\|`);

/**
 * Turns Markdown into terminal text, a piece at a time. What `write` and `end` return, joined, is the same however the
 * source was cut. Each line of the source stays a line.
 */
export class MarkdownStream {
  private output = "";
  /** The current line, and the start of it. */
  private line = "";
  private head = "";
  /** Where the current line's text starts, after the marks of lists and quotes. */
  private bodyStart = 0;
  private open?: OpenLine;
  private containers: readonly Container[] = [];
  private fence?: Fence;
  private verbatim?: Verbatim;
  private table?: Table;
  /** A finished line that is a table's heading if a divider follows. */
  private candidate?: Placement;
  private last: "nothing" | "text" | "blank" | "indented code" = "nothing";

  constructor(private readonly look: Look) {}

  /** Takes sanitized text, and returns the output that is now final. */
  write(text: string): string {
    for (const [at, piece] of text.split("\n").entries()) {
      if (at > 0) this.endLine();
      if (piece) this.extendLine(piece);
    }
    return this.take();
  }

  end(): string {
    if (this.open || this.line) this.endLine();
    this.closeTable();
    this.closeFence();
    return this.take();
  }

  /** The unfinished tail as it looks for now. */
  preview(): string {
    if (this.open) return this.open.preview();
    if (this.table) return this.gap() + this.table.preview();
    if (this.fence) return /[^\s>`~]/.test(this.head) ? this.fence.codeOf(this.head) : "";
    const placement = this.candidate ?? this.place(this.head);
    const { body } = placement;
    if (STARTS_WITH_BAR.test(body) || FENCE.test(body) || /^[\s*+\-_#=`~]*$/.test(body)) return "";
    const [line, text] = this.lineFor(placement);
    return this.gap() + line.write(text) + line.preview();
  }

  private take(): string {
    const { output } = this;
    this.output = "";
    return output;
  }

  private place(line: string): Placement {
    const placement = place(line.slice(0, HEAD_LENGTH), this.containers, this.look, !this.verbatim);
    return { ...placement, body: placement.body + line.slice(HEAD_LENGTH) };
  }

  private extendLine(piece: string): void {
    this.line += piece;
    if (this.open) {
      this.output += this.open.write(piece);
      return;
    }
    this.head += piece.slice(0, HEAD_LENGTH - this.head.length);
    if (!this.needsMore()) this.openLine();
  }

  /** Whether the rest of the line could still make it a fence, a rule or part of a table. */
  private needsMore(): boolean {
    const { head } = this;
    const isShort = head.length < HEAD_LENGTH;
    if (this.fence && !this.fence.isLeftBy(head)) return isShort && /^[\s>`~]*$/.test(head);
    if (this.fence && isShort && !head.trim()) return true;
    this.closeFence();
    const { body } = this.place(head);
    if (this.table && (isShort || body.includes("|"))) return true;
    if (this.candidate && /^[\s>|:-]*$/.test(head)) return true;
    this.closeTable();
    if (STARTS_WITH_BAR.test(body)) return true;
    if (!isShort) return false;
    return ONLY_MARKS.test(head) || FENCE.test(body) || HAS_EARLY_BAR.test(body) || body.length <= FIRST_CELL_LENGTH;
  }

  private openLine(): void {
    const placement = this.place(this.line);
    this.bodyStart = this.line.length - placement.body.length;
    const [line, text] = this.fence ? [this.fence.newLine(), this.fence.codeOf(this.line)] : this.begin(placement);
    this.open = line;
    this.output += line.write(text);
  }

  private endLine(): void {
    if (!this.open && !this.readWholeLine()) this.openLine();
    this.output += this.open?.end() ?? "";
    if (this.open) this.followLine();
    this.open = undefined;
    this.line = this.head = "";
  }

  /** A line that has been drawn may have opened or closed a passage that is not Markdown. */
  private followLine(): void {
    const { line, fence, verbatim } = this;
    if (fence) {
      if (fence.endsIn(fence.codeOf(line))) this.closeFence();
      fence.follow(line);
    } else if (verbatim) {
      if (!verbatim.outlasts(line)) this.verbatim = undefined;
    } else if (this.last === "text") {
      const [, indent = "", mark, info = ""] = (line.length < HEAD_LENGTH && FENCE_AFTER_SENTENCE.exec(line)) || [];
      if (mark) this.fence = new Fence(this.look, indent, mark, info);
      else this.verbatim = verbatimAfter(line.slice(this.bodyStart));
    }
  }

  /** Deals with the kinds of line that must be seen whole, and says whether this was one. */
  private readWholeLine(): boolean {
    if (this.fence?.isLeftBy(this.head)) this.closeFence();
    if (this.fence) {
      if (!this.fence.isClosedBy(this.line)) return false;
      this.closeFence();
      return true;
    }
    const placement = this.place(this.line);
    if (this.continuesTable(placement.body)) return true;
    this.closeTable();
    const { body, margin, containers } = placement;
    const fence = FENCE.exec(body);
    if (!this.line.trim()) {
      if (this.last !== "nothing") this.last = "blank";
      if (!this.verbatim?.outlasts("")) this.verbatim = undefined;
    } else if (fence) {
      this.verbatim = undefined;
      this.openFence(placement, fence);
    } else if (this.verbatim || STARTS_VERBATIM.test(body)) {
      return false;
    } else if (!body.trim()) {
      this.beginBlock(containers, `${margin.first.trimEnd()}\n`);
    } else if (RULE.test(body)) {
      const width = Math.max(1, this.look.width - Bun.stringWidth(margin.first));
      this.beginBlock(containers, `${margin.first}${this.look.paint("dim", "─".repeat(width))}\n`);
    } else if (STARTS_WITH_BAR.test(body) || HAS_EARLY_BAR.test(body)) {
      this.candidate = placement;
      this.containers = containers;
    } else {
      return false;
    }
    return true;
  }

  private continuesTable(body: string): boolean {
    if (this.table && body.includes("|")) {
      this.table.add(body);
      return true;
    }
    if (!this.candidate || !isDivider(body)) return false;
    this.table = new Table(this.look, this.candidate.margin, this.candidate.body, body);
    this.candidate = undefined;
    return true;
  }

  private closeTable(): void {
    if (this.table) this.beginBlock(this.containers, this.table.draw());
    if (this.candidate) {
      const [line, text] = this.begin(this.candidate);
      this.output += line.write(text) + line.end();
    }
    this.table = this.candidate = undefined;
  }

  private openFence({ containers, body, margin }: Placement, [, own = "", mark = "", info = ""]: string[]): void {
    const indent = this.line.slice(0, -body.length).replace(/[^>\t]/g, " ") + own;
    this.fence = new Fence(this.look, indent, mark, info);
    // An item that starts with code keeps its number, on a row of its own.
    const marker = margin.first === margin.rest ? "" : `${margin.first.trimEnd()}\n`;
    this.beginBlock(containers, marker + this.fence.opening());
  }

  private closeFence(): void {
    this.output += this.fence?.closing() ?? "";
    this.fence = undefined;
  }

  /** Blank lines wait for what follows them, so that a run of them becomes one and none comes first or last. */
  private gap(): string {
    return this.last === "blank" ? "\n" : "";
  }

  private beginBlock(containers: readonly Container[], drawn = ""): void {
    this.output += this.gap() + drawn;
    this.containers = containers;
    this.last = "text";
  }

  private begin(placement: Placement): [OpenLine, string] {
    const [line, text] = this.lineFor(placement);
    this.beginBlock(placement.containers);
    if (line instanceof CodeLine) this.last = "indented code";
    return [line, text];
  }

  /** What draws a line, and the text to give it. */
  private lineFor({ containers, margin, body }: Placement): [OpenLine, string] {
    const { look } = this;
    if (containers.length === 0 && this.last !== "text" && /^(?: {4}|\t)/.test(body)) return [new CodeLine(look), body];
    const isVerbatim = Boolean(this.verbatim) || STARTS_VERBATIM.test(body);
    const [marks, hashes] = (!isVerbatim && HEADING.exec(body)) || [];
    if (marks && hashes) {
      const pen = addStyles(PLAIN, look.paint, ...(HEADING_STYLES[hashes.length - 1] ?? ["bold", "italic"]));
      return [new ProseLine(look, margin, pen), hasStyles(look.paint) ? body.slice(marks.length) : body];
    }
    const indent = /^ {0,8}/.exec(body)?.[0] ?? "";
    return [new ProseLine(look, { first: margin.first + indent, rest: margin.rest + indent }, PLAIN, isVerbatim), body];
  }
}
