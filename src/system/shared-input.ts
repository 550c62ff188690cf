// Signs that standard input belongs to a shell's loop. Only Linux shows them, in /proc: https://man7.org/linux/man-pages/man5/proc.5.html
import { readFileSync, readlinkSync } from "node:fs";
import type { Env } from "./host.ts";

const SHELL = /^\/.*\/(?:(?:ba|da|z|k|mk|a)?sh|busybox)[\d.]*$/;

/** A shell that only wraps yo in a function shares its pipe too, but has read nothing since it was forked. */
function hasRead(id: number): boolean {
  if (!SHELL.test(readlinkSync(`/proc/${id}/exe`))) return false;
  return !/^rchar: 0$/m.test(readFileSync(`/proc/${id}/task/${id}/io`, "latin1"));
}

/** Whether a shell above yo reads the same pipe. In `cmd | yo` none does. A launcher or `timeout` may come between. */
export function shellSharesInput(env: Env): boolean {
  // The function of yo's own shell integration reads the history first, so it would always look like a loop.
  if (env.YO_SHELL) return false;
  try {
    const pipe = readlinkSync("/proc/self/fd/0");
    for (let id = process.ppid; readlinkSync(`/proc/${id}/fd/0`) === pipe; ) {
      if (hasRead(id)) return true;
      id = Number(/^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${id}/status`, "latin1"))?.[1]);
    }
  } catch {
    // There is no /proc, or the process is another user's.
  }
  return false;
}
