import { Database, constants as sqlite } from "bun:sqlite";
import { accessSync, chmodSync, constants, mkdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { systemCode } from "../system/errors.ts";
import { dataFolder, type Machine } from "../system/paths.ts";
import { Damaged, isBusy, isDamage, newerStore, storeError } from "./faults.ts";
import { isForeign, LATEST_VERSION, migrate, versionOf } from "./migrations.ts";
import { createPrivate, holdInPlace, identityOf, setAside } from "./set-aside.ts";

export type Warn = (text: string) => void;
type Work<T> = (database: Database) => T;

/** How long a lock may last with no sign that its holder is getting anywhere. */
const PATIENCE_MS = 1500;
const LONGEST_WAIT_MS = 15_000;
/** SQLite's own waiting backs off, which starves the unlucky in a crowd, so it is done in short turns. */
const TURN_MS = 100;

export const historyFile = (machine: Machine): string => join(dataFolder(machine), "history.db");

const logOf = (path: string) => statSync(`${path}-wal`, { throwIfNoEntry: false });

function assertWritable(path: string): void {
  for (const each of [dirname(path), path]) accessSync(each, constants.R_OK | constants.W_OK);
}

/** SQLite gives the log and its index the mode of the database. */
function prepareFiles(path: string): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  createPrivate(path);
  assertWritable(path);
  for (const each of [dirname(path), path, `${path}-wal`, `${path}-shm`]) {
    try {
      const mode = statSync(each, { throwIfNoEntry: false })?.mode ?? 0;
      if (mode & 0o077) chmodSync(each, mode & 0o700);
    } catch {
      // Some file systems have no modes.
    }
  }
}

function connected<T>(database: Database, path: string, work: Work<T>): T {
  try {
    database.run(`PRAGMA busy_timeout = ${TURN_MS}`);
    if (versionOf(database) > LATEST_VERSION) throw newerStore(path);
    return work(database);
  } finally {
    database.close();
  }
}

function openAndRun<T>(path: string, work: Work<T>): T {
  const hasLog = Boolean(logOf(path)?.size);
  const { size } = statSync(path);
  // SQLite would take either for a new database, and write over it.
  if (size === 1 || (size === 0 && hasLog)) throw new Damaged("it has been cut short");
  // Closing a writable connection folds the log into the file, which must not happen to a newer or damaged one.
  if (hasLog) {
    connected(new Database(path, { readonly: true }), path, (probe) => probe.run("SELECT 1 FROM sqlite_master"));
  }
  return connected(new Database(path, { readwrite: true }), path, (database) => {
    // With a log, NORMAL cannot corrupt the file in a power cut, and spares a flush at each commit.
    database.run("PRAGMA synchronous = NORMAL; PRAGMA secure_delete = ON");
    // Apple's SQLite keeps the log after closing unless told otherwise.
    database.fileControl(sqlite.SQLITE_FCNTL_PERSIST_WAL, 0);
    if (versionOf(database) < LATEST_VERSION) {
      if (isForeign(database)) throw new Damaged("it is not a history");
      database.run("PRAGMA journal_mode = WAL");
      database.transaction(() => migrate(database)).immediate();
    }
    return work(database);
  });
}

/** Tries again while the store is busy: briefly behind a stuck lock, longer in a queue of writers that moves. */
function patiently<T>(path: string, attempt: () => T): T {
  const started = performance.now();
  let progress: { mark?: number; at: number } | undefined;
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if (!isBusy(error)) throw error;
      const [now, mark] = [performance.now(), logOf(path)?.mtimeMs];
      if (!progress || progress.mark !== mark) progress = { mark, at: now };
      if (now - progress.at > PATIENCE_MS || now - started > LONGEST_WAIT_MS) throw error;
      Bun.sleepSync(1 + Math.random() * 10);
    }
  }
}

/** Runs `work` on the store, which is made if need be. It may run more than once, so it must write in a transaction. */
export function withStore<T>(machine: Machine, warn: Warn, work: Work<T>): T {
  const path = historyFile(machine);
  try {
    return repairing(path, warn, () => prepareFiles(path), work) as T;
  } catch (error) {
    throw storeError(path, error);
  }
}

/** Runs `work`, and once more if the file had to be set aside. Does nothing when there is no file after `prepare`. */
function repairing<T>(path: string, warn: Warn, prepare: () => void, work: Work<T>): T | undefined {
  let identity: bigint | undefined;
  const attempt = (): T | undefined => {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    const lock = holdInPlace(path, "shared", TURN_MS);
    try {
      prepare();
      identity = identityOf(path);
      return identity === undefined ? undefined : openAndRun(path, work);
    } finally {
      lock.close();
    }
  };
  try {
    return patiently(path, attempt);
  } catch (error) {
    if (!isDamage(error)) throw error;
    const aside = patiently(path, () => setAside(path, identity, TURN_MS));
    if (aside) warn(`The history was damaged, so yo starts a new one. The old file is kept as ${aside}`);
    return patiently(path, attempt);
  }
}

export function writeStore<T>(machine: Machine, warn: Warn, work: Work<T>): T {
  return withStore(machine, warn, (database) => database.transaction(work).immediate(database));
}

/** Reads without changing or repairing anything, which also works on a full or read-only disk. */
export function peekStore<T>(machine: Machine, work: Work<T>): T | undefined {
  const path = historyFile(machine);
  // Only an immutable database is read without making a log beside it.
  const address = `${Bun.pathToFileURL(path).href}${logOf(path)?.size ? "" : "?immutable=1"}`;
  const database = new Database(address, sqlite.SQLITE_OPEN_READONLY | sqlite.SQLITE_OPEN_URI);
  return connected(database, path, () => (versionOf(database) > 0 ? work(database) : undefined));
}

const CANNOT_WRITE = /^(EACCES|EPERM|EROFS|ENOSPC|EDQUOT|SQLITE_(FULL|IOERR|READONLY|CANTOPEN))/;

/** Runs `work` on one snapshot of the store. Undefined when there is no store. */
export function readStore<T>(machine: Machine, warn: Warn, work: Work<T>): T | undefined {
  const path = historyFile(machine);
  const read: Work<T> = (database) => database.transaction(work)(database);
  try {
    if (identityOf(path) === undefined) return undefined;
    try {
      assertWritable(path);
      return repairing(path, warn, () => {}, read);
    } catch (error) {
      if (!CANNOT_WRITE.test(systemCode(error) ?? "")) throw error;
      return peekStore(machine, read);
    }
  } catch (error) {
    throw storeError(path, error);
  }
}
