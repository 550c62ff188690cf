import { interrupted, YoError } from "../../system/errors.ts";
import type { CallOptions } from "../types.ts";

/** A longer timer would fire at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** Ends a wait for the provider on Ctrl-C or silence. Time spent on a slow reader is not silence. */
export class Watchdog {
  private readonly controller = new AbortController();
  /** Aborted by `close`, to let go of whatever is still open. */
  readonly signal: AbortSignal = this.controller.signal;

  constructor(
    private readonly name: string,
    private readonly call: CallOptions,
  ) {}

  async wait<T>(work: Promise<T>): Promise<T> {
    const { signal, timeout } = this.call;
    const { promise, resolve, reject } = Promise.withResolvers<T>();
    const onAbort = (): void => reject(interrupted());
    const timer = setTimeout(() => reject(this.silence()), Math.min(timeout * 1000, LONGEST_TIMER));
    signal.addEventListener("abort", onAbort);
    if (signal.aborted) onAbort();
    work.then(resolve, reject);
    try {
      return await promise;
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", onAbort);
    }
  }

  async *watch<T>(source: AsyncIterable<T>): AsyncGenerator<T> {
    const iterator = source[Symbol.asyncIterator]();
    for (let next = await this.wait(iterator.next()); !next.done; next = await this.wait(iterator.next())) {
      yield next.value;
    }
  }

  close(): void {
    this.controller.abort();
  }

  private silence(): YoError {
    const message = `Timed out: ${this.name} sent nothing for ${this.call.timeout} s.`;
    return new YoError("timeout", message, "Try again, or wait longer with --timeout SECONDS.");
  }
}
