export type Env = Readonly<Record<string, string | undefined>>;

export interface Output {
  readonly isTerminal: boolean;
  /** The terminal's width now, or 80. */
  columns(): number;
  /** The terminal's height now, or 24. */
  rows(): number;
  /** Writes all of `text` before it returns. */
  write(text: string): void;
  /** As `write`, but Ctrl-C is still heard while a slow reader holds it up. Await one call before the next. */
  send(text: string): Promise<void>;
}

export interface Input {
  /** `none` is a closed descriptor or a device such as /dev/null. */
  kind(): "terminal" | "pipe" | "file" | "socket" | "none";
  stream(): ReadableStream<Uint8Array>;
  /** The size in bytes, when the kind is `file`. */
  size(): number;
  /** For reading single keys, when the kind is `terminal`. */
  terminal(): NodeJS.ReadStream;
}

/** All that yo takes from its process. Made once, in `cli/start.ts`, and passed down. */
export interface Host {
  readonly env: Env;
  readonly platform: NodeJS.Platform;
  /** The path of the running file. */
  readonly executable: string;
  readonly stdin: Input;
  readonly stdout: Output;
  readonly stderr: Output;
  /**
   * Runs `work` with a signal that Ctrl-C aborts. The process ends soon after, unless the work does or `waits` is set.
   * At any other time Ctrl-C ends the process at once.
   */
  interruptible<T>(work: (signal: AbortSignal) => Promise<T>, settings?: { waits: boolean }): Promise<T>;
}
