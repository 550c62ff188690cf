import { EventEmitter } from "node:events";
import { constants, openSync, readSync } from "node:fs";
import { ReadStream } from "node:tty";
import { systemCode } from "../../system/errors.ts";
import type { Host } from "../../system/host.ts";
import { Keyboard, type KeySource } from "./keyboard.ts";

const POLL_MS = 10;

/**
 * Reads on a timer. macOS cannot watch /dev/tty for input, and a blocking read cannot be called off, so it would take
 * the first line meant for the next program.
 */
class PolledTerminal extends EventEmitter implements KeySource {
  private readonly modes: ReadStream;
  private readonly decoder = new TextDecoder();
  private readonly bytes = Buffer.alloc(4096);
  private timer: Timer | undefined;

  constructor(private readonly descriptor: number) {
    super();
    this.modes = new ReadStream(descriptor);
  }

  setRawMode(isRaw: boolean): this {
    this.modes.setRawMode(isRaw);
    return this;
  }

  resume(): this {
    this.timer ??= setInterval(() => this.poll(), POLL_MS);
    return this;
  }

  pause(): this {
    clearInterval(this.timer);
    this.timer = undefined;
    return this;
  }

  private poll(): void {
    try {
      for (let count = this.read(); count > 0; count = this.read()) {
        this.emit("data", this.decoder.decode(this.bytes.subarray(0, count), { stream: true }));
      }
    } catch (error) {
      if (systemCode(error) === "EAGAIN" || systemCode(error) === "EINTR") return;
    }
    this.pause().emit("end");
  }

  private read(): number {
    return readSync(this.descriptor, this.bytes);
  }
}

interface ControllingTerminal {
  keys: KeySource;
  /** To be the standard input of a program. */
  descriptor: number;
}

/** The user's terminal, for when standard input is something else. Undefined where the process has none. */
function openControllingTerminal({ platform }: Host): ControllingTerminal | undefined {
  try {
    if (platform === "win32") {
      const descriptor = openSync("\\\\.\\CONIN$", "r+");
      return { keys: new ReadStream(descriptor).setEncoding("utf8"), descriptor };
    }
    // Opened twice, because programs expect an input that blocks.
    const keys = new PolledTerminal(openSync("/dev/tty", constants.O_RDONLY | constants.O_NONBLOCK));
    return { keys, descriptor: openSync("/dev/tty", "r+") };
  } catch {
    return undefined;
  }
}

/** Reads keys from standard input, or from the user's terminal when the input is something else. `descriptor` is then that terminal. */
export function openKeyboard(host: Host): { keyboard?: Keyboard; descriptor?: number } {
  const terminal = host.stdin.kind() === "terminal" ? undefined : openControllingTerminal(host);
  return { keyboard: Keyboard.open(host, terminal?.keys), descriptor: terminal?.descriptor };
}
