import type { Host, Output } from "../../system/host.ts";
import { restoreOnExit } from "../../system/restore.ts";
import { decodeKeys, type Key, waitMsFor } from "./keys.ts";

const MARK_PASTES = "\x1b[?2004h";
const STOP_MARKING_PASTES = "\x1b[?2004l";

/** Long enough for keys that the terminal was holding to arrive. */
const QUIET_MS = 80;

/** A terminal that emits what is typed as `data`, in strings. */
export interface KeySource extends NodeJS.EventEmitter {
  setRawMode(isRaw: boolean): this;
  resume(): this;
  pause(): this;
}

/** `closed` is a terminal that has gone away. */
export type KeyboardEvent = Key | "resize" | "closed";

/** The terminal in raw mode. Keys that come while nobody reads are kept, unechoed, for the next reader. */
export class Keyboard {
  private readonly queue: KeyboardEvent[] = [];
  private burst = "";
  private burstTimer: Timer | undefined;
  private wake: (() => void) | undefined;
  private work: AbortController | undefined;
  private isRaw = false;
  private isClosed = false;
  private readonly cancelRestore = restoreOnExit(() => this.release());

  private constructor(
    private readonly host: Host,
    /** Where typed text is drawn. */
    readonly screen: Output,
    private readonly input: KeySource,
  ) {}

  /** Takes the terminal until `close`. Undefined where there is none, or it cannot move its cursor. */
  static open(host: Host, source?: KeySource): Keyboard | undefined {
    const screen = [host.stderr, host.stdout].find(({ isTerminal }) => isTerminal);
    if (!screen || (!source && host.stdin.kind() !== "terminal") || host.env.TERM === "dumb") return undefined;
    const keyboard = new Keyboard(host, screen, source ?? host.stdin.terminal().setEncoding("utf8"));
    keyboard.listen("on");
    keyboard.take();
    return keyboard;
  }

  close(): void {
    clearTimeout(this.burstTimer);
    this.release();
    this.listen("off");
    this.cancelRestore();
  }

  get hasWaitingKeys(): boolean {
    return this.queue.length > 0;
  }

  /** Throws away all that has been typed, and returns once nothing more is coming. */
  async discard(): Promise<void> {
    do {
      this.queue.length = 0;
      await Bun.sleep(QUIET_MS);
    } while ((this.hasWaitingKeys || this.burst) && !this.isClosed);
  }

  async next(): Promise<KeyboardEvent> {
    for (;;) {
      const event = this.queue.shift() ?? (this.isClosed ? "closed" : undefined);
      if (event) return event;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
  }

  /** As the host's, which cannot hear Ctrl-C in raw mode because the terminal then sends no signal. Esc aborts too. */
  readonly interruptible: Host["interruptible"] = (work, settings) =>
    this.host.interruptible(async (signal) => {
      this.work = new AbortController();
      try {
        return await work(AbortSignal.any([signal, this.work.signal]));
      } finally {
        this.work = undefined;
      }
    }, settings);

  /** Reads keys in the middle of interruptible work. Until `work` ends, Ctrl-C and Esc are keys again. */
  async prompting<T>(work: () => Promise<T>): Promise<T> {
    const outer = this.work;
    this.work = undefined;
    try {
      return await work();
    } finally {
      this.work = outer;
    }
  }

  /** The letter of an event, if it was pressed by itself. */
  async loneKey(event: KeyboardEvent): Promise<string | undefined> {
    if (typeof event !== "object") return undefined;
    // Keys that come together are a paste, from a terminal that does not mark them.
    if (this.hasWaitingKeys || event.text.length > 1) return void (await this.discard());
    return event.isPasted ? undefined : event.text.toLowerCase();
  }

  /** Gives the terminal back for a while, to a program that needs it. */
  async lend<T>(work: () => Promise<T>): Promise<T> {
    this.release();
    try {
      return await work();
    } finally {
      this.take();
    }
  }

  /** Stops the job, as Ctrl-Z does, and returns when it is continued. */
  suspend(): void {
    if (this.host.platform === "win32") return;
    this.release();
    // The whole group, so that a launcher stops too and the shell gets the terminal.
    process.kill(0, "SIGTSTP");
    this.take();
  }

  private take(): void {
    this.isRaw = true;
    this.input.setRawMode(true).resume();
    this.screen.write(MARK_PASTES);
  }

  private release(): void {
    if (!this.isRaw) return;
    this.isRaw = false;
    this.input.setRawMode(false).pause();
    this.screen.write(STOP_MARKING_PASTES);
  }

  private listen(method: "on" | "off"): void {
    const events: NodeJS.EventEmitter = process;
    events[method]("SIGWINCH", this.onResize);
    this.input[method]("data", this.onData)[method]("end", this.onClosed)[method]("error", this.onClosed);
  }

  private readonly onResize = (): void => this.deliver("resize");
  private readonly onClosed = (): void => {
    this.isClosed = true;
    this.wake?.();
  };

  private readonly onData = (text: string): void => {
    clearTimeout(this.burstTimer);
    this.burst += text;
    const waitMs = waitMsFor(this.burst);
    if (waitMs === 0) this.endBurst();
    else this.burstTimer = setTimeout(() => this.endBurst(), waitMs);
  };

  private endBurst(): void {
    const keys = decodeKeys(this.burst);
    this.burst = "";
    for (const key of keys) this.deliver(key);
  }

  private deliver(event: KeyboardEvent): void {
    if (this.work && (event === "interrupt" || event === "escape")) this.work.abort();
    else if (this.work && event === "suspend") this.suspend();
    else this.queue.push(event);
    this.wake?.();
  }
}
