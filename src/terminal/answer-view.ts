import type { Host } from "../system/host.ts";
import type { Reporter } from "./reporter.ts";
import { sanitize } from "./sanitize.ts";

/** Shows an answer while it streams: text on standard output, reasoning on standard error. */
export class AnswerView {
  private lineIsOpen = false;
  private reasoningIsOpen = false;

  constructor(
    private readonly host: Host,
    private readonly reporter: Reporter,
    private readonly settings: { showsText: boolean; raw?: boolean },
  ) {}

  /** The request is about to go. */
  wait(): void {}

  /** Reasoning arrived that is not shown. */
  thinking(): void {}

  reasoning(text: string): void {
    this.reasoningIsOpen = true;
    this.host.stderr.write(this.reporter.paintAside("dim", sanitize(text)));
  }

  async text(text: string): Promise<void> {
    this.closeReasoning();
    if (this.settings.showsText) await this.print(text);
  }

  /** Shows a text that was held back until the answer had ended. */
  async whole(text: string): Promise<void> {
    await this.print(text);
    await this.end();
  }

  private async print(text: string): Promise<void> {
    if (this.reporter.json || !text) return;
    // A sequence split across events loses its escape byte in the first of them, so the rest is harmless text.
    await this.host.stdout.send(this.host.stdout.isTerminal ? sanitize(text) : text);
    this.lineIsOpen = !text.endsWith("\n");
  }

  async end(): Promise<void> {
    this.closeReasoning();
    if (this.lineIsOpen) await this.host.stdout.send("\n");
  }

  private closeReasoning(): void {
    if (this.reasoningIsOpen) this.host.stderr.write("\n\n");
    this.reasoningIsOpen = false;
  }
}
