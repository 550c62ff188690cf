import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { childEnv } from "../../system/child-env.ts";
import { findProgram } from "../../system/find-program.ts";
import type { Env } from "../../system/host.ts";
import { tryStat } from "../../system/stat.ts";

const TIME_LIMIT_MS = 2000;
const POLL_MS = 25;
const SCROLLBACK_ROWS = 2000;
const MAX_CAPTURE_BYTES = 16 * 1024 * 1024;

export interface Terminal {
  /** What its own manual calls the place where yo runs. */
  readonly place: string;
  /** The name of the process that starts its shells. */
  readonly process: RegExp;
  /** Whether a long line comes back as several rows. */
  readonly splitsLines?: true;
  /** What reading it takes, where that is not a given. */
  readonly needs?: string;
  /** The id of yo's pane must be a plain number, because other forms could name another pane. */
  isPresent(env: Env): boolean;
  capture(env: Env): Promise<string | undefined>;
}

const isNumber = (text = ""): boolean => /^\d+$/.test(text);

/** Undefined when the program is missing, fails or is slow. */
async function outputOf(name: string, args: string[], env: Env): Promise<string | undefined> {
  const program = findProgram(name, env);
  if (!program) return undefined;
  try {
    const child = Bun.spawn([program, ...args], {
      env: childEnv(env),
      stdio: ["ignore", "pipe", "ignore"],
      timeout: TIME_LIMIT_MS,
      killSignal: "SIGKILL",
      maxBuffer: MAX_CAPTURE_BYTES,
    });
    // A stopped server keeps the pipe open after its client is killed, so the exit is awaited first.
    const text = child.stdout.text().catch(() => undefined);
    return (await child.exited) === 0 ? await text : undefined;
  } catch {
    return undefined;
  }
}

/** For a program that can only write a file. Its server may do so after the client has ended. */
async function throughFile(name: string, args: string[], env: Env): Promise<Buffer | undefined> {
  let folder: string | undefined;
  try {
    // Only the user can enter it.
    folder = mkdtempSync(join(tmpdir(), "yo-pane-"));
    const file = join(folder, "text");
    if ((await outputOf(name, [...args, file], env)) === undefined) return undefined;
    for (let waited = 0, before = 0; waited < TIME_LIMIT_MS; waited += POLL_MS) {
      const size = Number(tryStat(file)?.size ?? 0);
      if (size > MAX_CAPTURE_BYTES) break;
      if (size > 0 && size === before) return readFileSync(file);
      before = size;
      await Bun.sleep(POLL_MS);
    }
    return undefined;
  } catch {
    return undefined;
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

/** https://zellij.dev/documentation/cli-actions */
async function captureZellij(env: Env): Promise<string | undefined> {
  const pane = `terminal_${env.ZELLIJ_PANE_ID}`;
  const dump = ["action", "dump-screen", "--full"];
  const text = await outputOf("zellij", [...dump, "--pane-id", pane], env);
  if (text) return text;
  // Up to 0.43, zellij dumps whichever pane has the focus.
  const clients = (await outputOf("zellij", ["action", "list-clients"], env)) ?? "";
  const focused = [...clients.matchAll(/^\d+\s+(\S+)/gm)];
  if (focused.length === 0 || focused.some(([, id]) => id !== pane)) return undefined;
  return (await throughFile("zellij", dump, env))?.toString();
}

/** https://www.gnu.org/software/screen/manual/html_node/Hardcopy.html */
async function captureScreen(env: Env): Promise<string | undefined> {
  const bytes = await throughFile("screen", ["-S", env.STY ?? "", "-p", env.WINDOW ?? "", "-X", "hardcopy", "-h"], env);
  // Screen 4 writes only the low byte of each character, which can be any byte.
  return bytes?.toString().replace(/[^\P{Cc}\n]/gu, "\uFFFD");
}

/** Multiplexers come first, since they run inside the others. */
const TERMINALS: readonly Terminal[] = [
  {
    place: "tmux pane",
    process: /^tmux/,
    isPresent: (env) => Boolean(env.TMUX) && /^%\d+$/.test(env.TMUX_PANE ?? ""),
    capture: (env) =>
      outputOf("tmux", ["capture-pane", "-p", "-J", "-S", `-${SCROLLBACK_ROWS}`, "-t", env.TMUX_PANE ?? ""], env),
  },
  {
    place: "zellij pane",
    process: /^zellij/,
    isPresent: (env) => env.ZELLIJ !== undefined && isNumber(env.ZELLIJ_PANE_ID),
    capture: captureZellij,
  },
  {
    place: "screen window",
    process: /^screen(?:-[\d.]+)?$/i,
    splitsLines: true,
    isPresent: (env) => Boolean(env.STY) && isNumber(env.WINDOW),
    capture: captureScreen,
  },
  {
    // https://sw.kovidgoyal.net/kitty/remote-control/#kitten-get-text
    place: "kitty window",
    process: /^kitty/,
    needs: "allow_remote_control in kitty.conf",
    // With no socket the request goes through the terminal, so that must be kitty itself.
    isPresent: (env) => isNumber(env.KITTY_WINDOW_ID) && (Boolean(env.KITTY_LISTEN_ON) || env.TERM === "xterm-kitty"),
    capture: (env) =>
      outputOf("kitty", ["@", "get-text", "--match", `id:${env.KITTY_WINDOW_ID}`, "--extent", "all"], env),
  },
  {
    // https://wezterm.org/cli/cli/get-text.html
    place: "WezTerm pane",
    process: /^wezterm/,
    splitsLines: true,
    isPresent: (env) => isNumber(env.WEZTERM_PANE),
    capture: (env) =>
      outputOf(
        "wezterm",
        ["cli", "get-text", "--pane-id", env.WEZTERM_PANE ?? "", `--start-line=-${SCROLLBACK_ROWS}`],
        env,
      ),
  },
];

/** The names of the processes above yo, nearest first. Empty where there is no `ps`. */
async function ancestors(env: Env): Promise<string[]> {
  const table = (await outputOf("ps", ["-A", "-o", "pid=", "-o", "ppid=", "-o", "comm="], env)) ?? "";
  const rows = new Map([...table.matchAll(/^ *(\d+) +(\d+) +(?:.*\/)?(.*)$/gm)].map((row) => [row[1], row]));
  const names: string[] = [];
  for (let row = rows.get(String(process.ppid)); row; row = rows.get(row[2])) {
    rows.delete(row[1]);
    names.push(row[3] ?? "");
  }
  return names;
}

/** The terminal that yo runs in. An inner one inherits the variables of the outer, so those cannot tell which it is. */
export async function innermostTerminal(env: Env): Promise<Terminal | undefined> {
  const present = TERMINALS.filter((terminal) => terminal.isPresent(env));
  for (const name of present.length > 1 ? await ancestors(env) : []) {
    const terminal = present.find((each) => each.process.test(name));
    if (terminal) return terminal;
  }
  return present[0];
}
