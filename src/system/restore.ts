const ENDING_SIGNALS = ["SIGTERM", "SIGHUP", "SIGQUIT"] as const;

const pending = new Set<() => void>();

function restoreAll(): void {
  const restores = [...pending].reverse();
  pending.clear();
  stopListening();
  for (const restore of restores) {
    try {
      restore();
    } catch {
      // After a hang-up there is no terminal left to restore.
    }
  }
}

function restoreAndDie(signal: NodeJS.Signals): void {
  restoreAll();
  // Dying of the signal itself tells the parent what happened.
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

function stopListening(): void {
  process.off("exit", restoreAll);
  for (const signal of ENDING_SIGNALS) process.off(signal, restoreAndDie);
}

/** Runs `restore` if the process exits, or a signal ends it, before the returned function is called. */
export function restoreOnExit(restore: () => void): () => void {
  if (pending.size === 0) {
    process.on("exit", restoreAll);
    for (const signal of ENDING_SIGNALS) process.on(signal, restoreAndDie);
  }
  pending.add(restore);
  return () => {
    pending.delete(restore);
    if (pending.size === 0) stopListening();
  };
}
