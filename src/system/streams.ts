import { fstatSync, type Stats, write, writeSync } from "node:fs";
import { ClosedPipe, messageOf, systemCode, YoError } from "./errors.ts";
import type { Input, Output } from "./host.ts";

// These use descriptors directly, because the first touch of process.stdout costs as much as the rest of start-up.

const CLOSED = new Set(["EPIPE", "ECONNRESET", "EBADF", "EOF"]);

function statOf(descriptor: number): Stats | undefined {
  try {
    return fstatSync(descriptor);
  } catch {
    return undefined;
  }
}

function isTerminal(descriptor: number): boolean {
  return Boolean(statOf(descriptor)?.isCharacterDevice()) && process.getBuiltinModule("node:tty").isatty(descriptor);
}

interface TerminalBinding {
  binding(name: "tty_wrap"): { TTY: new (descriptor: number) => { getWindowSize(into: number[]): unknown } };
}

/** Columns and rows, from the runtime's undocumented binding. Undefined sends the caller the slow, documented way. */
function windowSize(descriptor: number): number[] | undefined {
  if (process.platform === "win32") return undefined;
  try {
    const { TTY } = (process as unknown as TerminalBinding).binding("tty_wrap");
    const size = [0, 0];
    new TTY(descriptor).getWindowSize(size);
    return size;
  } catch {
    return undefined;
  }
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
  return {
    isTerminal: terminal,
    columns: () => size()[0] || 80,
    rows: () => size()[1] || 24,
    write: writeNow,
    send: async (text) => (terminal ? writeNow(text) : sendAll(descriptor, text)),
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
    stream: () => Bun.stdin.stream(),
    terminal: () => process.stdin,
  };
}
