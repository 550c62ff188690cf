const OPEN = "<think>";
const CLOSE = "</think>";

type Emit = (type: "text" | "reasoning", text: string) => void;

/** The length of the longest end of `text` that could grow into the closing tag. */
function partialCloseLength(text: string): number {
  const tail = text.slice(1 - CLOSE.length);
  const at = tail.lastIndexOf("<");
  return at >= 0 && CLOSE.startsWith(tail.slice(at)) ? tail.length - at : 0;
}

/** Turns a leading `<think>` block into reasoning, however it is cut up. A later one is part of the answer. */
export class ThinkSplitter {
  private state: "start" | "thinking" | "after" | "answer" = "start";
  private leadingSpace = "";
  /** What may yet prove to be a tag. */
  private held = "";

  constructor(private readonly emit: Emit) {}

  push(piece: string): void {
    const text = this.held + piece;
    this.held = "";
    if (this.state === "answer") this.emit("text", text);
    else if (this.state === "start") this.readStart(text);
    else if (this.state === "thinking") this.readThinking(text);
    else this.readAfter(text);
  }

  end(): void {
    if (!this.held) return;
    if (this.state === "thinking") this.emit("reasoning", this.held);
    else this.emit("text", this.leadingSpace + this.held);
    this.held = "";
  }

  private readStart(text: string): void {
    const rest = text.trimStart();
    this.leadingSpace += text.slice(0, text.length - rest.length);
    if (rest.startsWith(OPEN)) {
      this.state = "thinking";
      this.readThinking(rest.slice(OPEN.length));
    } else if (OPEN.startsWith(rest)) {
      this.held = rest;
    } else {
      this.state = "answer";
      this.emit("text", this.leadingSpace + rest);
    }
  }

  private readThinking(text: string): void {
    const close = text.indexOf(CLOSE);
    const end = close >= 0 ? close : text.length - partialCloseLength(text);
    if (end > 0) this.emit("reasoning", text.slice(0, end));
    if (close < 0) {
      this.held = text.slice(end);
      return;
    }
    this.state = "after";
    this.readAfter(text.slice(close + CLOSE.length));
  }

  private readAfter(text: string): void {
    const rest = text.trimStart();
    if (!rest) return;
    this.state = "answer";
    this.emit("text", rest);
  }
}
