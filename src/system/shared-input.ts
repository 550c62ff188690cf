// Signs that standard input belongs to a shell's loop. Only Linux shows them, in /proc: https://man7.org/linux/man-pages/man5/proc.5.html
import { readFileSync, readlinkSync } from "node:fs";

const SHELL = /^\/.*\/(?:(?:ba|da|z|k|mk|a)?sh|fish|busybox)[\d.]*$/;

/** How many bytes of the file on standard input another program has read, where the system tells. */
export function inputOffset(): number | undefined {
  try {
    return Number(/^pos:\s*(\d+)/m.exec(readFileSync("/proc/self/fdinfo/0", "latin1"))?.[1] ?? 0);
  } catch {
    return undefined;
  }
}

/** Whether a shell above yo reads the same pipe. In `cmd | yo` none does. A launcher or `timeout` may come between. */
export function shellSharesInput(): boolean {
  try {
    const pipe = readlinkSync("/proc/self/fd/0");
    for (let id = process.ppid; readlinkSync(`/proc/${id}/fd/0`) === pipe; ) {
      if (SHELL.test(readlinkSync(`/proc/${id}/exe`))) return true;
      id = Number(/^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${id}/status`, "latin1"))?.[1]);
    }
  } catch {
    // There is no /proc, or the process is another user's.
  }
  return false;
}
