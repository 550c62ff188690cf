import { padEnd } from "../table.ts";
import { FoldedPastes } from "./folded-pastes.ts";
import type { Keyboard, KeyboardEvent } from "./keyboard.ts";
import { editableText } from "./keys.ts";
import { LineBuffer } from "./line-buffer.ts";
import { LineView } from "./line-view.ts";

export interface Completions {
  /** Where the text that a candidate replaces begins. It ends at the cursor. */
  from: number;
  candidates: readonly string[];
}

export interface LineRequest {
  /** One short line, which may be styled. */
  prompt: string;
  initial?: string;
  /** Earlier input, oldest first. */
  recall?: readonly string[];
  complete?(beforeCursor: string): Completions | undefined | Promise<Completions | undefined>;
  /** Prose wraps between words, and loses a backslash that continues a line. A shell needs to see that. */
  isProse?: boolean;
  /** For an answer that has to be typed. */
  ignoresPastes?: boolean;
  /** Whether a long paste into this text shows as one placeholder. */
  foldsPastes?(text: string): boolean;
}

/** `cancelled` is Ctrl-C, with the text that it threw away. `ended` is Ctrl-D on an empty line. */
export interface Line {
  outcome: "entered" | "cancelled" | "ended";
  text: string;
  /** Whether its first character came in a paste. */
  startsPasted: boolean;
}

const MOST_LISTED = 60;

function commonPrefix([first = "", ...others]: readonly string[]): string {
  let prefix = "";
  for (const character of first) {
    if (!others.every((other) => other.startsWith(prefix + character))) break;
    prefix += character;
  }
  return prefix;
}

function inColumns(candidates: readonly string[], width: number): string {
  const names = candidates.slice(0, MOST_LISTED).map((name) => name.trimEnd());
  const cell = Math.max(...names.map((name) => Bun.stringWidth(name))) + 2;
  const perRow = Math.max(1, Math.floor(width / cell));
  const cells = names.map((name, at) =>
    (at + 1) % perRow === 0 || at === names.length - 1 ? `${name}\n` : padEnd(name, cell),
  );
  const more = candidates.length - names.length;
  return cells.join("") + (more > 0 ? `and ${more} more\n` : "");
}

class LineEditor {
  private readonly buffer: LineBuffer;
  private readonly view: LineView;
  /** The recall list and then the new text. Edits to each are kept until the line ends. */
  private readonly entries: string[];
  private entry: number;
  private readonly pastes = new FoldedPastes();
  /** The entries whose first character came in a paste. */
  private readonly pastedStarts = new Set<number>();
  /** What Ctrl-R is looking for. */
  private query: string | undefined;

  constructor(
    private readonly keyboard: Keyboard,
    private readonly request: LineRequest,
  ) {
    this.buffer = new LineBuffer(editableText(request.initial ?? ""));
    this.view = new LineView(keyboard.screen, request.isProse ?? false);
    this.entries = [...(request.recall ?? []), ""];
    this.entry = this.entries.length - 1;
  }

  async read(): Promise<Line> {
    for (;;) {
      const prompt = this.query === undefined ? this.request.prompt : `(search: ${this.query.slice(-16)}) `;
      if (!this.keyboard.hasWaitingKeys) this.draw(prompt);
      const event = await this.keyboard.next();
      const outcome = event === "resize" || this.searches(event) ? undefined : await this.handle(event);
      if (!outcome) continue;
      this.leave(outcome === "cancelled" ? "^C" : "");
      return { outcome, text: this.pastes.whole(this.buffer.text), startsPasted: this.pastedStarts.has(this.entry) };
    }
  }

  private draw(prompt: string): void {
    const { text, cursor } = this.buffer;
    this.view.draw(prompt, this.pastes.shown(text), this.pastes.shown(text.slice(0, cursor)).length);
  }

  private insert(text: string, isPasted = false): void {
    if (this.buffer.cursor === 0) this.pastedStarts[isPasted ? "add" : "delete"](this.entry);
    this.buffer.insert(isPasted && this.request.foldsPastes?.(this.buffer.text) ? this.pastes.fold(text) : text);
  }

  private leave(mark = ""): void {
    this.view.leave(this.request.prompt, this.pastes.shown(this.buffer.text) + mark);
  }

  private async handle(event: Exclude<KeyboardEvent, "resize">): Promise<Line["outcome"] | undefined> {
    const { buffer } = this;
    if (event === "closed" || (event === "deleteOrEnd" && !buffer.text)) return "ended";
    if (event === "interrupt") return "cancelled";
    if (event === "escape" || (typeof event === "object" && event.isPasted && this.request.ignoresPastes))
      return undefined;
    if (event === "enter") {
      if (buffer.cursor < buffer.text.length || !buffer.text.endsWith("\\")) return "entered";
      buffer.replace(buffer.cursor - (this.request.isProse ? 1 : 0), buffer.cursor, "\n");
    } else if (typeof event === "object") this.insert(event.text, event.isPasted);
    else if (event === "complete") await this.complete();
    else if (event === "clearScreen") this.view.clearScreen();
    else if (event === "suspend") {
      this.leave("^Z");
      this.keyboard.suspend();
    } else if (event === "up" || event === "down") {
      if (!buffer.moveLine(event)) this.recall(this.entry + (event === "up" ? -1 : 1));
    } else buffer.apply(event === "deleteOrEnd" ? "delete" : event);
    return undefined;
  }

  private recall(entry: number): void {
    if (entry < 0 || entry >= this.entries.length) return;
    this.entries[this.entry] = this.buffer.text;
    this.entry = entry;
    this.buffer.replace(0, this.buffer.text.length, editableText(this.entries[entry] ?? ""));
  }

  /** Whether the event belongs to a Ctrl-R search. Any other key ends the search and then acts as usual. */
  private searches(event: KeyboardEvent): boolean {
    let latest = this.entry;
    if (event === "searchBack") {
      if (this.query) latest--;
      this.query ??= "";
    } else if (this.query !== undefined && typeof event === "object") this.query += event.text.replace(/\s/g, " ");
    else if (this.query !== undefined && event === "backspace") this.query = this.query.replace(/.$/u, "");
    else this.query = undefined;
    const wanted = this.query?.toLowerCase();
    if (wanted)
      this.recall(this.entries.findLastIndex((text, at) => at <= latest && text.toLowerCase().includes(wanted)));
    return this.query !== undefined;
  }

  private async complete(): Promise<void> {
    const { buffer, keyboard } = this;
    const found = await this.request.complete?.(buffer.text.slice(0, buffer.cursor));
    // A file or a server may have any name.
    const candidates = found?.candidates.filter((name) => name === editableText(name) && !name.includes("\n")) ?? [];
    if (!found || candidates.length === 0) return;
    const prefix = commonPrefix(candidates);
    if (prefix.length > buffer.cursor - found.from) buffer.replace(found.from, buffer.cursor, prefix);
    else if (candidates.length > 1) {
      this.leave();
      keyboard.screen.write(inColumns(candidates, keyboard.screen.columns()));
    }
  }
}

/** Lets the user edit a text of one or more lines. The cursor must be at the start of a row, and ends at one. */
export function editLine(keyboard: Keyboard, request: LineRequest): Promise<Line> {
  return new LineEditor(keyboard, request).read();
}
