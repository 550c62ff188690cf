// Runs a program in a pseudo-terminal, and reads what a user would see there.
import xterm from "@xterm/headless";
import { onTestFinished } from "vitest";
import { executable } from "./yo.ts";

export const KEYS = {
  enter: "\r",
  tab: "\t",
  escape: "\x1b",
  backspace: "\x7f",
  up: "\x1b[A",
  down: "\x1b[B",
  right: "\x1b[C",
  left: "\x1b[D",
  ctrlC: "\x03",
  ctrlD: "\x04",
  ctrlU: "\x15",
};

const PATIENCE_MS = 15_000;

/** Starts a program, which is killed when the test ends. */
export function startInTerminal(program, args, { env, cwd, columns = 80, rows = 24 }) {
  const emulator = new xterm.Terminal({ cols: columns, rows, scrollback: 10_000, allowProposedApi: true });
  const received = [];
  const closed = Promise.withResolvers();
  const child = Bun.spawn([program, ...args], {
    cwd,
    env: { TERM: "xterm-256color", ...env },
    terminal: {
      cols: columns,
      rows,
      data(_, bytes) {
        received.push(Buffer.from(bytes));
        emulator.write(received.at(-1));
      },
      exit: () => closed.resolve(),
    },
  });
  const { terminal } = child;
  // Answers queries such as the cursor's position, which fish waits for.
  emulator.onData((reply) => terminal.closed || terminal.write(reply));
  onTestFinished(() => {
    child.kill("SIGKILL");
    terminal.close();
  });

  const drawn = () => new Promise((resolve) => emulator.write("", resolve));
  function rowsBetween(from, to) {
    const lines = [];
    for (let row = from; row < to; row++) lines.push(emulator.buffer.active.getLine(row).translateToString(true));
    return lines.map((line) => line.trimEnd()).join("\n");
  }

  const session = {
    child,
    /** For cells, colours and the cursor. */
    emulator,
    type: (text) => void terminal.write(text),
    screen: () => rowsBetween(emulator.buffer.active.baseY, emulator.buffer.active.length).trimEnd(),
    /** The rows that have scrolled off the top. */
    scrollback: () => rowsBetween(0, emulator.buffer.active.baseY),
    /** Scrollback and screen together. */
    text: () => rowsBetween(0, emulator.buffer.active.length).trimEnd(),
    /** All that the program wrote, escape sequences included. */
    raw: () => Buffer.concat(received).toString(),
    resize(newColumns, newRows) {
      emulator.resize(newColumns, newRows);
      terminal.resize(newColumns, newRows);
    },
    /** Waits until the screen holds a string, matches a pattern or satisfies a function, and returns the screen. */
    async waitFor(wanted) {
      const isShown = (screen) =>
        typeof wanted === "function" ? wanted(screen) : (wanted.test?.(screen) ?? screen.includes(wanted));
      for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await Bun.sleep(10)) {
        await drawn();
        if (isShown(session.screen())) return session.screen();
      }
      throw new Error(`Never saw ${wanted} on this screen:\n${session.screen()}`);
    },
    /** Waits until the program has ended and its last output is drawn. */
    async exitCode() {
      const code = await child.exited;
      // A background process may keep the terminal open.
      await Promise.race([closed.promise, Bun.sleep(1000)]);
      await drawn();
      return code;
    },
  };
  return session;
}

/** Starts yo as the user of a `sandbox()`. */
export function yoInTerminal(box, args, options = {}) {
  return startInTerminal(executable, args, { cwd: box.home, ...options, env: { ...box.env, ...options.env } });
}
