import { Database } from "bun:sqlite";
import { accessSync, closeSync, constants, openSync, truncateSync } from "node:fs";
import { writeError } from "../system/atomic-file.ts";
import { interrupted, systemCode } from "../system/errors.ts";
import type { Installation } from "./installation.ts";

const POLL_MS = 100;

/** SQLite is the one way that Bun offers to a lock of the operating system, which ends with the process that holds it. */
function tryLock(path: string): Database | undefined {
  // SQLite would not say why a file cannot be made, and would open a read-only one without a word.
  closeSync(openSync(path, "a"));
  const database = new Database(path);
  try {
    database.run("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    return database;
  } catch (error) {
    database.close();
    if (systemCode(error) === "SQLITE_NOTADB") truncateSync(path);
    else if (!systemCode(error)?.startsWith("SQLITE_BUSY")) throw error;
    return undefined;
  }
}

/** Runs `work` while no other updater changes this installation. */
export async function withUpdateLock<T>(
  { folder, lock }: Installation,
  waiting: { signal: AbortSignal; onWait(): void },
  work: () => Promise<T>,
): Promise<T> {
  let held: Database | undefined;
  for (let tries = 0; !held; tries++) {
    if (tries === 2) waiting.onWait();
    if (tries > 0) await Bun.sleep(POLL_MS * (0.5 + Math.random()));
    if (waiting.signal.aborted) throw interrupted();
    try {
      accessSync(folder, constants.W_OK);
      held = tryLock(lock);
    } catch (error) {
      throw writeError(folder, error);
    }
  }
  try {
    return await work();
  } finally {
    held.close();
  }
}
