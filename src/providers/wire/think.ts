/** What models put around their reasoning when the server does not take it out. Each is from the model's chat template. */
export const REASONING_TAGS: readonly (readonly [open: string, close: string])[] = [
  ["<think>", "</think>"], // DeepSeek, Qwen, GLM
  ["<thinking>", "</thinking>"],
  ["<thought>", "</thought>"], // EXAONE Deep
  ["<reasoning>", "</reasoning>"],
  ["<seed:think>", "</seed:think>"], // Seed-OSS
  ["[THINK]", "[/THINK]"], // Magistral
  ["◁think▷", "◁/think▷"], // Kimi-VL
  ["<|begin_of_thought|>", "<|end_of_thought|>"], // OpenThinker
  ["<|START_THINKING|>", "<|END_THINKING|>"], // Command A
  ["<|channel>thought", "<channel|>"], // Gemma 4
  ["<|channel|>analysis<|message|>", "<|channel|>final<|message|>"], // gpt-oss
];

/** After an opening tag, these show that the answer is about the tag. */
const MENTIONS = [",", ...["is", "and", "tag", "tags", "block", "blocks", "marks", "opens"].map((word) => ` ${word} `)];

type Emit = (type: "text" | "reasoning", text: string) => void;

/** The length of the longest end of `text` that could grow into `tag`. */
function partialLength(text: string, tag: string): number {
  let length = Math.min(text.length, tag.length - 1);
  while (!text.endsWith(tag.slice(0, length))) length--;
  return length;
}

/** Turns a leading `<think>` block into reasoning, however it is cut up. A later one is part of the answer. */
export class ThinkSplitter {
  private state: "start" | "thinking" | "after" | "answer" = "start";
  private leadingSpace = "";
  private close = "";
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
    const open = REASONING_TAGS.find(([tag]) => this.held.startsWith(tag))?.[0];
    if (this.state === "thinking" || open) this.emit("reasoning", this.held.slice(open?.length));
    else this.emit("text", this.leadingSpace + this.held);
    this.held = "";
  }

  private readStart(text: string): void {
    const rest = text.trimStart();
    this.leadingSpace += text.slice(0, text.length - rest.length);
    const [open, close] = REASONING_TAGS.find(([tag]) => rest.startsWith(tag) || tag.startsWith(rest)) ?? [];
    const after = rest.slice(open?.length);
    if (!open || !close || MENTIONS.some((words) => after.startsWith(words))) {
      this.state = "answer";
      this.emit("text", this.leadingSpace + rest);
    } else if (MENTIONS.some((words) => words.startsWith(after))) {
      this.held = rest;
    } else {
      this.state = "thinking";
      this.close = close;
      this.readThinking(after);
    }
  }

  private readThinking(text: string): void {
    const close = text.indexOf(this.close);
    const end = close >= 0 ? close : text.length - partialLength(text, this.close);
    if (end > 0) this.emit("reasoning", text.slice(0, end));
    if (close < 0) {
      this.held = text.slice(end);
      return;
    }
    this.state = "after";
    this.readAfter(text.slice(close + this.close.length));
  }

  private readAfter(text: string): void {
    const rest = text.trimStart();
    if (!rest) return;
    this.state = "answer";
    this.emit("text", rest);
  }
}
