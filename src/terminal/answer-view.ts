import type { Host, Output } from "../system/host.ts";
import { restoreOnExit } from "../system/restore.ts";
import type { LiveMarkdown } from "./markdown/live.ts";
import type { Reporter } from "./reporter.ts";
import { streamSanitizer } from "./sanitize.ts";
import { Spinner } from "./spinner.ts";

/** Shows an answer while it streams: text on standard output, reasoning and a spinner on standard error. */
export class AnswerView {
  private readonly spinner?: Spinner;
  readonly showsText: boolean;
  private readonly rendersMarkdown: boolean;
  private loading?: Promise<LiveMarkdown>;
  private markdown?: LiveMarkdown;
  private cleanText = streamSanitizer();
  private cleanReasoning = streamSanitizer();
  private textHasBegun = false;
  private lineIsOpen = false;
  /** What will leave one empty line after the reasoning. Empty when there is none. */
  private reasoningEnd = "";
  private releaseTerminal?: () => void;

  constructor(
    private readonly host: Host,
    private readonly reporter: Reporter,
    settings: { showsText: boolean; raw?: boolean },
  ) {
    const canRedraw = (output: Output): boolean => output.isTerminal && host.env.TERM !== "dumb";
    this.showsText = settings.showsText && !reporter.json;
    this.rendersMarkdown = !settings.raw && canRedraw(host.stdout);
    if (canRedraw(host.stderr) && reporter.verbosity >= 0) this.spinner = new Spinner(host.stderr, reporter.paintAside);
  }

  /** The request is about to go. */
  wait(): void {
    this.spin("Waiting");
    // By the next turn of the event loop the request has left, so loading does not delay it.
    if (this.showsText && this.rendersMarkdown) setImmediate(() => this.loadRenderer());
  }

  /** Reasoning arrived that is not shown. */
  thinking(): void {
    this.spin("Thinking");
  }

  reasoning(text: string): void {
    const clean = this.cleanReasoning(text);
    if (!clean) return;
    this.claimTerminal();
    this.spinner?.stop();
    this.clearRow();
    this.host.stderr.write(this.reporter.paintAside("dim", clean));
    this.reasoningEnd = clean.endsWith("\n") ? "\n" : "\n\n";
  }

  async text(text: string): Promise<void> {
    if (!text) return;
    this.closeReasoning();
    if (!this.showsText) return this.spin("Writing");
    await this.show(text);
  }

  /** Shows a text that was held back until the answer had ended. */
  async whole(text: string): Promise<void> {
    if (!this.reporter.json) await this.show(text);
    await this.end();
  }

  async end(): Promise<void> {
    try {
      this.settle();
      if (this.lineIsOpen) await this.host.stdout.send("\n");
      this.lineIsOpen = false;
    } finally {
      this.releaseTerminal?.();
      this.releaseTerminal = this.reporter.makeRoom = this.markdown = this.loading = undefined;
      this.lineIsOpen = this.textHasBegun = false;
      this.cleanText = streamSanitizer();
      this.cleanReasoning = streamSanitizer();
    }
  }

  private loadRenderer(): Promise<LiveMarkdown> {
    this.loading ??= import("./markdown/live.ts").then(
      ({ LiveMarkdown }) => new LiveMarkdown(this.host.stdout, this.reporter.paint),
    );
    return this.loading;
  }

  private spin(label: string): void {
    if (this.textHasBegun || this.reasoningEnd) return;
    this.claimTerminal();
    this.spinner?.show(label);
  }

  private beginText(): void {
    this.textHasBegun = true;
    this.spinner?.stop();
  }

  private async show(text: string): Promise<void> {
    this.claimTerminal();
    if (!this.rendersMarkdown) return this.print(text);
    this.markdown ??= await this.loadRenderer();
    this.beginText();
    this.markdown.write(this.cleanText(text));
  }

  private async print(text: string): Promise<void> {
    this.beginText();
    const shown = this.host.stdout.isTerminal ? this.cleanText(text) : text;
    if (!shown) return;
    await this.host.stdout.send(shown);
    this.lineIsOpen = !shown.endsWith("\n");
  }

  /** From here to `end`, a notice or a sudden exit has to tidy the screen first. */
  private claimTerminal(): void {
    if (this.releaseTerminal || !(this.host.stdout.isTerminal || this.host.stderr.isTerminal)) return;
    this.releaseTerminal = restoreOnExit(() => this.settle());
    this.reporter.makeRoom = (print) => {
      this.spinner?.wipe();
      this.closeReasoning();
      this.clearRow();
      print();
      this.markdown?.write("");
    };
  }

  /** Puts the cursor at the start of an empty row, for standard error to use. */
  private clearRow(): void {
    if (!this.host.stderr.isTerminal) return;
    this.markdown?.stepAside();
    this.closeLine();
  }

  /** Leaves the terminal ready for the next prompt. */
  private settle(): void {
    this.spinner?.stop();
    this.closeReasoning();
    this.markdown?.end();
    this.closeLine();
  }

  private closeLine(): void {
    if (!this.lineIsOpen || !this.host.stdout.isTerminal) return;
    this.lineIsOpen = false;
    this.host.stdout.write("\n");
  }

  private closeReasoning(): void {
    if (this.reasoningEnd) this.host.stderr.write(this.reasoningEnd);
    this.reasoningEnd = "";
  }
}
