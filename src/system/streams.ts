import { fstatSync, type Stats, write, writeSync } from "node:fs";
import { ClosedPipe, messageOf, systemCode, YoError } from "./errors.ts";
import type { Input, Output } from "./host.ts";

// These use descriptors directly, because the first touch of process.stdout costs as much as the rest of start-up.

const CLOSED = new Set(["EPIPE", "ECONNRESET", "EBADF", "EOF"]);

/** Any pipe holds this much, so writing it cannot block. */
const PIPE_ROOM = 4096;

function statOf(descriptor: number): Stats | undefined {
  try {
    return fstatSync(descriptor);
  } catch {
    return undefined;
  }
}

interface TerminalBinding {
  isTTY(descriptor: number): boolean;
  TTY: new (descriptor: number) => { getWindowSize(into: number[]): unknown };
}

/** The runtime's undocumented binding is far quicker to load than node:tty. Each use falls back if it has gone. */
function viaBinding<T>(use: (binding: TerminalBinding) => T): T | undefined {
  if (process.platform === "win32") return undefined;
  try {
    return use((process as unknown as { binding(name: string): TerminalBinding }).binding("tty_wrap"));
  } catch {
    return undefined;
  }
}

function isTerminal(descriptor: number): boolean {
  return viaBinding(({ isTTY }) => isTTY(descriptor)) ?? process.getBuiltinModule("node:tty").isatty(descriptor);
}

/** Columns and rows. */
function windowSize(descriptor: number): number[] | undefined {
  return viaBinding(({ TTY }) => {
    const size = [0, 0];
    new TTY(descriptor).getWindowSize(size);
    return size;
  });
}

/** Returns when the write is worth trying again: another program may have left a shared pipe non-blocking. */
function rethrowUnlessBusy(error: unknown): void {
  const code = systemCode(error) ?? "";
  if (code === "EAGAIN" || code === "EINTR") return;
  if (CLOSED.has(code)) throw new ClosedPipe();
  throw new YoError(
    "disk",
    `Could not write the output: ${messageOf(error)}`,
    "Check where it goes, and that there is space.",
  );
}

function writeAll(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; ) {
    try {
      at += writeSync(descriptor, bytes, at);
    } catch (error) {
      rethrowUnlessBusy(error);
      Bun.sleepSync(1);
    }
  }
}

async function sendAll(descriptor: number, text: string): Promise<void> {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; ) {
    try {
      at += await new Promise<number>((resolve, reject) =>
        write(descriptor, bytes, at, bytes.length - at, null, (error, count) =>
          error ? reject(error) : resolve(count),
        ),
      );
    } catch (error) {
      rethrowUnlessBusy(error);
      await Bun.sleep(1);
    }
  }
}

export function standardOutput(descriptor: 1 | 2): Output {
  const terminal = isTerminal(descriptor);
  const stream = (): NodeJS.WriteStream => (descriptor === 1 ? process.stdout : process.stderr);
  const size = (): number[] => (terminal ? (windowSize(descriptor) ?? [stream().columns, stream().rows]) : []);
  const writeNow = (text: string): void => {
    try {
      // A Windows console needs the runtime's stream, which converts UTF-8 and turns on escape sequences.
      if (terminal && process.platform === "win32") stream().write(text);
      else writeAll(descriptor, text);
    } catch (error) {
      // A notice that nobody can read is no reason to lose the answer.
      if (descriptor === 1) throw error;
    }
  };
  let sent = 0;
  // Past the room in a pipe, a write goes to another thread, so that Ctrl-C is heard while a slow reader holds it up.
  const send = async (text: string): Promise<void> => {
    sent += Buffer.byteLength(text);
    if (sent > PIPE_ROOM && !terminal) return sendAll(descriptor, text);
    writeNow(text);
  };
  return {
    isTerminal: terminal,
    columns: () => size()[0] || 80,
    rows: () => size()[1] || 24,
    write: writeNow,
    send,
  };
}

export function standardInput(): Input {
  return {
    kind() {
      const stat = statOf(0);
      if (stat?.isFIFO()) return "pipe";
      if (stat?.isFile()) return "file";
      if (stat?.isSocket()) return "socket";
      return isTerminal(0) ? "terminal" : "none";
    },
    size: () => statOf(0)?.size ?? 0,
    stream: () => Bun.stdin.stream(),
    terminal: () => process.stdin,
  };
}
