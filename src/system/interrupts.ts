import type { Host } from "./host.ts";

/** How long aborted work may take to wind up before the process ends anyway. */
const GRACE_MS = 500;

/** Listens for Ctrl-C, and returns the function that lets one piece of work at a time hear it. */
export function listenForInterrupts(): Host["interruptible"] {
  let active: AbortController | undefined;
  let deadline: Timer | undefined;
  let waits = false;
  const end = (): never => process.exit(130);
  process.on("SIGINT", () => {
    if (!active) return end();
    active.abort();
    if (!waits) deadline ??= setTimeout(end, GRACE_MS);
  });
  return async (work, settings) => {
    waits = settings?.waits ?? false;
    active = new AbortController();
    try {
      return await work(active.signal);
    } finally {
      clearTimeout(deadline);
      active = deadline = undefined;
    }
  };
}
