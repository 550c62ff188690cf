import type { Output } from "../../system/host.ts";
import type { Paint } from "../style.ts";
import type { Look } from "./look.ts";
import { MarkdownStream } from "./stream.ts";

// Row by row, because tmux copies the screen into its history when all of it is erased at once.
const ERASE_ROW = "\r\x1b[K";
const ERASE_ROW_ABOVE = "\x1b[A\x1b[K";
const WRAP_OFF = "\x1b[?7l";
const WRAP_ON = "\x1b[?7h";
/** Every terminal agrees on the width of these. */
const SURE_WIDTH = /^[\n\x1b -~\u00c0-\u024f•◦▪│]*$/;

function expandTabs(line: string): string {
  return line.split("\t").reduce((left, right) => left + " ".repeat(8 - (Bun.stringWidth(left) % 8)) + right);
}

/** Draws streaming Markdown on a terminal. Final text is written once, and only the tail after it is redrawn. */
export class LiveMarkdown {
  private readonly look: Look;
  private readonly stream: MarkdownStream;
  private tail = "";
  /** Whether the final text stops inside a line. There is no tail then. */
  private lineIsOpen = false;

  constructor(
    private readonly output: Output,
    paint: Paint,
  ) {
    this.look = { paint, width: output.columns(), height: output.rows() };
    this.stream = new MarkdownStream(this.look);
  }

  /** Takes sanitized text. */
  write(text: string): void {
    this.look.width = this.output.columns();
    this.look.height = this.output.rows();
    const final = this.stream.write(text);
    this.draw(final, this.fit(this.stream.preview()));
  }

  /** Frees the cursor's row for other output. The next `write` brings the tail back. */
  stepAside(): void {
    this.draw(this.lineIsOpen ? "\n" : "", "");
  }

  end(): void {
    this.draw(this.stream.end(), "");
  }

  /** Breaks a preview into rows that can be counted, and keeps no more than the cursor can climb. */
  private fit(preview: string): string {
    const { width, height } = this.look;
    const rows = preview
      .trimEnd()
      .split("\n")
      .map(expandTabs)
      // A row that is cut loses its styles, because wrapAnsi would leave one of two nested styles on.
      .flatMap((line) =>
        Bun.stringWidth(line) <= width
          ? line
          : Bun.wrapAnsi(Bun.stripANSI(line), width, { hard: true, wordWrap: false, trim: false }).split("\n"),
      );
    return rows.slice(-Math.max(1, height - 1)).join("\n");
  }

  private draw(final: string, tail: string): void {
    const old = this.tail;
    if (!final && tail === old) return;
    this.tail = tail;
    if (final) this.lineIsOpen = !final.endsWith("\n");
    const isSure = SURE_WIDTH.test(tail);
    if (!final && isSure && tail.startsWith(old)) {
      this.output.write(tail.slice(old.length));
      return;
    }
    const erase = old ? ERASE_ROW + ERASE_ROW_ABOVE.repeat(old.split("\n").length - 1) : "";
    // A terminal that draws an emoji wider than we measure it would wrap the tail, and spoil the count of rows.
    this.output.write(erase + final + (isSure ? tail : WRAP_OFF + tail + WRAP_ON));
  }
}
