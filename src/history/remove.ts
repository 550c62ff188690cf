import type { Database } from "bun:sqlite";
import { existsSync, rmSync } from "node:fs";
import { writeError } from "../system/atomic-file.ts";
import { systemCode, YoError } from "../system/errors.ts";
import type { Machine } from "../system/paths.ts";
import { historyFile, peekStore, type Warn, withStore, writeStore } from "./database.ts";
import { storeError } from "./faults.ts";
import { asSummary, rowCalled } from "./rows.ts";
import { takeFromIndex } from "./search-index.ts";
import { filesSetAside, lockStore } from "./set-aside.ts";
import type { ConversationSummary } from "./types.ts";

const READER_WAIT_MS = 2000;

/** Rewrites the file, since pages in use keep stale copies of rows that once moved, and then empties the log. */
function scrub(database: Database, path: string): void {
  let cause = "Another program is in the middle of reading it.";
  let hint = "Close that program, then run `yo history` to finish.";
  let failure: unknown;
  try {
    database.run(`PRAGMA busy_timeout = ${READER_WAIT_MS}; VACUUM`);
    if (!database.query<{ busy: number }, []>("PRAGMA wal_checkpoint(TRUNCATE)").get()?.busy) return;
  } catch (error) {
    failure = error;
    cause = storeError(path, error).message;
    hint = "Mend that, and the next deletion will remove the traces.";
  }
  throw new YoError("disk", `Deleted, but traces of the text may remain in ${path}. ${cause}`, hint, {
    cause: failure,
  });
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

/** SQLite reports a full disk as IOERR_SHMSIZE when it cannot grow the log's index, and a quota as IOERR_WRITE. */
const NO_ROOM = /^(ENOSPC|EDQUOT|SQLITE_(FULL|IOERR_(SHMSIZE|WRITE)))/;
const TALLY = `SELECT (SELECT count(*) FROM conversations) AS count,
  (SELECT seq FROM sqlite_sequence WHERE name = 'conversations') AS lastId`;

/** Deleting rows needs room for the log, and removing the files needs none. Returns how many conversations they held. */
function removeStore(machine: Machine): number {
  const path = historyFile(machine);
  let tally: { count: number; lastId: number | null } | null | undefined;
  try {
    using _lock = lockStore(path, "exclusive", READER_WAIT_MS);
    tally = peekStore(machine, (database) => database.query<NonNullable<typeof tally>, []>(TALLY).get());
    for (const suffix of ["-wal", "-shm", "-journal", ""]) rmSync(path + suffix, { force: true });
  } catch (error) {
    throw storeError(path, error);
  }
  const lastId = tally?.lastId;
  try {
    // An id is never given twice, so the new store counts on from the old.
    const sql =
      "INSERT INTO sqlite_sequence SELECT 'conversations', ? WHERE NOT EXISTS (SELECT 1 FROM sqlite_sequence)";
    if (lastId)
      writeStore(
        machine,
        () => {},
        (database) => database.run(sql, [lastId]),
      );
  } catch {
    // The disk is still full. The text is gone, which is what was asked.
  }
  return tally?.count ?? 0;
}

function emptyStore(machine: Machine): number {
  let count = 0;
  try {
    // A file that is set aside now is removed next, so the notice that it is kept would be untrue.
    erase(
      machine,
      () => {},
      (database) => {
        count = database.run("DELETE FROM conversations").changes;
        database.run("DELETE FROM messages; DELETE FROM search; INSERT INTO search (search) VALUES ('rebuild')");
        return count;
      },
    );
    return count;
  } catch (error) {
    if (!(error instanceof YoError && NO_ROOM.test(systemCode(error.cause) ?? ""))) throw error;
    return Math.max(count, removeStore(machine));
  }
}

/** Deletes every conversation, and the damaged databases that were set aside. Returns how many conversations. */
export function clearHistory(machine: Machine, warn: Warn): number {
  const count = emptyStore(machine);
  for (const file of filesSetAside(historyFile(machine))) {
    try {
      rmSync(file, { force: true });
    } catch (error) {
      throw writeError(file, error);
    }
    if (!/-(wal|shm|journal)$/.test(file)) warn(`Also removed a damaged history, ${file}`);
  }
  return count;
}
