import { spawn } from "node:child_process";
import { closeSync, constants, openSync, writeFileSync } from "node:fs";
import { childEnv } from "../system/child-env.ts";
import { YoError } from "../system/errors.ts";
import { findProgram } from "../system/find-program.ts";
import type { Env, Host } from "../system/host.ts";

interface Copier {
  readonly program: string;
  readonly args?: readonly string[];
  readonly env?: Env;
  readonly encoding?: BufferEncoding;
}

const PATIENCE_MS = 5000;

const PBCOPY: Copier = { program: "pbcopy", env: { LC_ALL: "en_US.UTF-8" } };
const WL_COPY: Copier = { program: "wl-copy", args: ["--type", "text/plain;charset=utf-8"] };
const X11: readonly Copier[] = [
  { program: "xclip", args: ["-selection", "clipboard"] },
  { program: "xsel", args: ["--clipboard", "--input"] },
];
const WINDOWS: readonly Copier[] = [
  {
    program: "powershell.exe",
    args: [
      "-NoProfile",
      "-NonInteractive",
      "-Command",
      // Reads bytes, so the console's code page plays no part.
      "Set-Clipboard -Value ([IO.StreamReader]::new([Console]::OpenStandardInput(), [Text.Encoding]::UTF8).ReadToEnd())",
    ],
  },
  { program: "clip.exe", encoding: "utf16le" },
];
/** tmux drops a program's own OSC 52 by default, but with `-w` sends one itself. */
const TMUX: Copier = { program: "tmux", args: ["load-buffer", "-w", "-"] };

/** Copies `text` and says how, in words that follow "Copied": "with xclip". */
export async function copyToClipboard(text: string, host: Host): Promise<string> {
  const { env } = host;
  const failed: string[] = [];
  for (const copier of [...desktopCopiers(host), ...(env.TMUX ? [TMUX] : [])]) {
    const path = findProgram(copier.program, env);
    if (!path) continue;
    if (await feed(path, copier, text, env))
      return copier === TMUX ? "through tmux (OSC 52)" : `with ${copier.program}`;
    failed.push(copier.program);
  }
  if (sendToTerminal(text, host)) return "through the terminal (OSC 52), if it allows that";
  const cause =
    failed.length > 0 ? `${failed.join(" and ")} failed` : "there is no clipboard program or terminal to use";
  throw new YoError("config", `Could not copy: ${cause}.`, nextStep(host, failed.length > 0));
}

function isRemote(env: Env): boolean {
  return Boolean(env.SSH_CONNECTION || env.SSH_TTY);
}

function desktopCopiers({ env, platform }: Host): Copier[] {
  // Over SSH this machine's clipboard is not the user's, but a forwarded X display is.
  if (isRemote(env)) return /^[^:/]+:/.test(env.DISPLAY ?? "") ? [...X11] : [];
  if (platform === "darwin") return [PBCOPY];
  if (platform === "win32") return [...WINDOWS];
  return [
    ...(env.WSL_DISTRO_NAME || env.WSL_INTEROP ? WINDOWS : []),
    ...(env.WAYLAND_DISPLAY ? [WL_COPY] : []),
    ...(env.DISPLAY ? X11 : []),
  ];
}

function feed(path: string, copier: Copier, text: string, env: Env): Promise<boolean> {
  return new Promise((resolve) => {
    // X11 and Wayland programs leave a process behind to serve the clipboard. It must hold none of yo's pipes, and
    // outlive the terminal.
    const child = spawn(path, copier.args ?? [], {
      env: { ...childEnv(env), ...copier.env },
      stdio: ["pipe", "ignore", "ignore"],
      detached: !copier.program.endsWith(".exe"),
      windowsHide: true,
    });
    const timer = setTimeout(() => child.kill("SIGKILL"), PATIENCE_MS);
    const finish = (copied: boolean): void => {
      clearTimeout(timer);
      resolve(copied);
    };
    child.on("error", () => finish(false)).on("exit", (code) => finish(code === 0));
    // A program that stops reading reports that by its exit code.
    child.stdin.on("error", () => {}).end(Buffer.from(text, copier.encoding));
  });
}

function sendToTerminal(text: string, host: Host): boolean {
  // Neither of these terminals has a clipboard.
  if (host.env.TERM === "dumb" || host.env.TERM === "linux") return false;
  const request = `\x1b]52;c;${Buffer.from(text).toString("base64")}\x07`;
  const sequence = host.env.TMUX ? `${request}\x1bPtmux;\x1b${request}\x1b\\` : request;
  const terminal = [host.stderr, host.stdout].find((output) => output.isTerminal);
  if (terminal) {
    terminal.write(sequence);
    return true;
  }
  try {
    const descriptor = openSync(host.platform === "win32" ? "\\\\.\\CONOUT$" : "/dev/tty", constants.O_WRONLY);
    try {
      writeFileSync(descriptor, sequence);
    } finally {
      closeSync(descriptor);
    }
    return true;
  } catch {
    return false;
  }
}

function nextStep({ env, platform }: Host, hasProgram: boolean): string {
  if (hasProgram) return "Check that this shell can reach your desktop, or run yo in a terminal that supports OSC 52.";
  if (isRemote(env)) return "Connect with `ssh -t`, from a terminal that supports OSC 52.";
  if (platform === "darwin") return "Put /usr/bin, which holds pbcopy, on your PATH.";
  if (platform === "win32" || env.WSL_DISTRO_NAME) return "Put powershell.exe or clip.exe on your PATH.";
  if (env.WAYLAND_DISPLAY) return "Install wl-clipboard.";
  if (env.DISPLAY) return "Install xclip or xsel.";
  return "On a desktop, install wl-clipboard (Wayland) or xclip (X11). Elsewhere, use a terminal that supports OSC 52.";
}
