import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** Leaves a command in the file that the function of `yo init` reads once yo has ended, under a line that says what to do. */
export function handOff(path: string, action: "run" | "edit", command: string): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  // Half a command can do far more than the whole, so the file appears whole or not at all.
  const draft = `${path}.${process.pid}`;
  try {
    writeFileSync(draft, `${action}\n${command}\n`, { mode: 0o600, flag: "wx" });
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
