import type { Output } from "../system/host.ts";
import type { Paint } from "./style.ts";

const FRAMES = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const FRAME_MS = 100;

/** One row that shows yo is busy. The first frame comes after a pause, so a quick answer has none. */
export class Spinner {
  private timer?: Timer;
  private label = "";
  private isDrawn = false;

  constructor(
    private readonly output: Output,
    private readonly paint: Paint,
  ) {}

  /** Starts, or changes the label. */
  show(label: string): void {
    this.label = label;
    if (this.timer) return;
    const started = performance.now();
    this.timer = setInterval(() => this.draw(performance.now() - started), FRAME_MS).unref();
  }

  /** Clears the row until the next frame. */
  wipe(): void {
    if (this.isDrawn) this.output.write("\r\x1b[K");
    this.isDrawn = false;
  }

  stop(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    this.wipe();
  }

  private draw(elapsedMs: number): void {
    const frame = FRAMES.charAt(Math.floor(elapsedMs / FRAME_MS) % FRAMES.length);
    const seconds = elapsedMs < 2000 ? "" : ` ${Math.floor(elapsedMs / 1000)}s`;
    // Leaves room for an echoed ^C, which must not wrap the row.
    const words = ` ${this.label}${seconds}`.slice(0, Math.max(0, this.output.columns() - 4));
    this.output.write(`\r${this.paint("cyan", frame)}${this.paint("dim", words)}\x1b[K`);
    this.isDrawn = true;
  }
}
