import type { Database } from "bun:sqlite";
import { existsSync, rmSync } from "node:fs";
import { writeError } from "../system/atomic-file.ts";
import { YoError } from "../system/errors.ts";
import type { Machine } from "../system/paths.ts";
import { historyFile, type Warn, withStore } from "./database.ts";
import { storeError } from "./faults.ts";
import { asSummary, rowCalled } from "./rows.ts";
import { takeFromIndex } from "./search-index.ts";
import { filesSetAside } from "./set-aside.ts";
import type { ConversationSummary } from "./types.ts";

const READER_WAIT_MS = 2000;

/** Rewrites the file, since pages in use keep stale copies of rows that once moved, and then empties the log. */
function scrub(database: Database, path: string): void {
  let cause = "Another program is in the middle of reading it.";
  let hint = "Close that program, then run `yo history` to finish.";
  try {
    database.run(`PRAGMA busy_timeout = ${READER_WAIT_MS}; VACUUM`);
    if (!database.query<{ busy: number }, []>("PRAGMA wal_checkpoint(TRUNCATE)").get()?.busy) return;
  } catch (error) {
    cause = storeError(path, error).message;
    hint = "Mend that, and the next deletion will remove the traces.";
  }
  throw new YoError("disk", `Deleted, but traces of the text may remain in ${path}. ${cause}`, hint);
}

/** Runs `remove`, which returns undefined if it found nothing, and leaves no trace of what it deleted. */
function erase<T>(machine: Machine, warn: Warn, remove: (database: Database) => T | undefined): T | undefined {
  const path = historyFile(machine);
  // The log holds text too, and stays behind if someone removes the database by hand.
  if (!existsSync(path) && !existsSync(`${path}-wal`)) return undefined;
  return withStore(machine, warn, (database) => {
    const removed = database.transaction(remove).immediate(database);
    if (removed !== undefined) scrub(database, path);
    return removed;
  });
}

/** `ref` is an id or a name. Returns what was deleted, or undefined if there is no such conversation. */
export function deleteConversation(ref: string, machine: Machine, warn: Warn): ConversationSummary | undefined {
  const deleted = erase(machine, warn, (database) => {
    const row = rowCalled(database, ref);
    if (!row) return undefined;
    const summary = asSummary(database, row);
    database.run("DELETE FROM messages WHERE conversation = ?", [row.id]);
    database.run("DELETE FROM conversations WHERE id = ?", [row.id]);
    takeFromIndex(database, row.recency);
    // FTS5 only marks terms as deleted until its segments are merged.
    database.run("INSERT INTO search (search) VALUES ('optimize')");
    return summary;
  });
  if (deleted && filesSetAside(historyFile(machine)).length > 0) {
    warn("A damaged history that was set aside may still hold this text. `yo clear-history` removes that too.");
  }
  return deleted;
}

/** Deletes every conversation, and the damaged databases that were set aside. Returns how many conversations. */
export function clearHistory(machine: Machine, warn: Warn): number {
  // A file that is set aside now is removed below, so the notice that it is kept would be untrue.
  const count = erase(
    machine,
    () => {},
    (database) => {
      const { changes } = database.run("DELETE FROM conversations");
      database.run("DELETE FROM messages; DELETE FROM search; INSERT INTO search (search) VALUES ('rebuild')");
      return changes;
    },
  );
  for (const file of filesSetAside(historyFile(machine))) {
    try {
      rmSync(file, { force: true });
    } catch (error) {
      throw writeError(file, error);
    }
    if (!/-(wal|shm|journal)$/.test(file)) warn(`Also removed a damaged history, ${file}`);
  }
  return count ?? 0;
}
