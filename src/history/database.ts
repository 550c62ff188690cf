import { Database, constants as sqlite } from "bun:sqlite";
import { accessSync, chmodSync, constants, existsSync, mkdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { systemCode } from "../system/errors.ts";
import { dataFolder, type Machine } from "../system/paths.ts";
import { Damaged, isBusy, isDamage, newerStore, storeError } from "./faults.ts";
import { isForeign, LATEST_VERSION, migrate, versionOf } from "./migrations.ts";
import { createPrivate, inodeOf, isSound, lockStore, setAside } from "./set-aside.ts";

export type Warn = (text: string) => void;
type Work<T> = (database: Database) => T;

/** How long to wait for a lock while nothing is being written. */
const STALLED_MS = 1500;
const LONGEST_WAIT_MS = 15_000;
/** SQLite sleeps longer after each try, so newcomers overtake a process that has waited. Short turns keep it fair. */
const TURN_MS = 100;
/** About a dozen short exchanges. Every process reads the whole log, so a longer one costs more than it saves. */
const MOST_LOG_BYTES = 512 * 1024;

export const historyFile = (machine: Machine): string => join(dataFolder(machine), "history.db");

const logOf = (path: string) => statSync(`${path}-wal`, { throwIfNoEntry: false });
const logSize = (path: string): number => logOf(path)?.size ?? 0;

function assertWritable(path: string): void {
  for (const each of [dirname(path), path]) accessSync(each, constants.R_OK | constants.W_OK);
}

/** Makes the database if it is missing, and keeps other users out of its folder and files. */
function prepareFiles(path: string): void {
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

/** The version of the database, unless it is from a newer yo. */
function supportedVersion(database: Database, path: string): number {
  const version = versionOf(database);
  if (version > LATEST_VERSION) throw newerStore(path);
  return version;
}

/** Makes the connection ready for use. It reads the schema, so most damage is found here. */
function configure(database: Database, path: string): void {
  database.run(`PRAGMA busy_timeout = ${TURN_MS}`);
  const version = supportedVersion(database, path);
  // With a log, NORMAL cannot corrupt the file in a power cut, and spares a flush at each commit.
  database.run("PRAGMA synchronous = NORMAL; PRAGMA secure_delete = ON");
  // Apple's SQLite keeps the log after a checkpoint unless told otherwise.
  database.fileControl(sqlite.SQLITE_FCNTL_PERSIST_WAL, 0);
  if (version === LATEST_VERSION) return;
  if (isForeign(database)) throw new Damaged("it is not a history");
  database.run("PRAGMA journal_mode = WAL");
  inTransaction("IMMEDIATE", migrate)(database);
}

/**
 * The last connection to close copies the log into the file (a checkpoint), unless it is read-only. So a read-only one
 * closes last when the log is to be kept, and after any failure, since the file may be damaged or from a newer yo.
 */
function openAndRun<T>(path: string, work: Work<T>, keepsLog: boolean): T {
  const log = logOf(path);
  const hasLog = log !== undefined && log.size > 0;
  const { size, ctimeMs } = statSync(path);
  // SQLite would take either for a new database, and write over it.
  if (size === 1 || (size === 0 && hasLog)) throw new Damaged("it is missing or has been cut short");
  // A file that changed after its log may be a restored backup, and SQLite would apply the old log to it.
  if (hasLog && ctimeMs > log.mtimeMs && !isSound(path, "with log")) throw new Damaged("its log does not match");
  const reader = hasLog || keepsLog ? new Database(path, { readonly: true }) : undefined;
  let database: Database | undefined;
  try {
    reader?.run(`PRAGMA busy_timeout = ${TURN_MS}; PRAGMA schema_version`);
    database = new Database(path, { readwrite: true });
    configure(database, path);
    const result = work(database);
    if (!keepsLog || logSize(path) > MOST_LOG_BYTES) reader?.close();
    return result;
  } finally {
    database?.close();
    reader?.close();
  }
}

/** If `work` throws, closing the connection rolls the transaction back. */
function inTransaction<T>(kind: "DEFERRED" | "IMMEDIATE", work: Work<T>): Work<T> {
  return (database) => {
    database.run(`BEGIN ${kind}`);
    const result = work(database);
    database.run("COMMIT");
    return result;
  };
}

/** Gives up soon if the log does not change, but waits longer while other processes are getting their writes done. */
function retryWhileBusy<T>(path: string, attempt: () => T): T {
  const started = performance.now();
  let progress: { mark?: number; at: number } | undefined;
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if (!isBusy(error)) throw error;
      const [now, mark] = [performance.now(), logOf(path)?.mtimeMs];
      if (!progress || progress.mark !== mark) progress = { mark, at: now };
      if (now - progress.at > STALLED_MS || now - started > LONGEST_WAIT_MS) throw error;
      Bun.sleepSync(1 + Math.random() * 10);
    }
  }
}

/** Runs `use` under the shared lock. If it finds the file damaged, sets that aside and runs it once more. */
function withRepair<T>(path: string, warn: Warn, use: () => T): T {
  let inode: bigint | undefined;
  const attempt = (): T => {
    const lock = lockStore(path, "shared", TURN_MS);
    try {
      return use();
    } catch (error) {
      // Read under the lock, so that it names the file that failed and not one that has since replaced it.
      inode = inodeOf(path);
      throw error;
    } finally {
      lock.close();
    }
  };
  try {
    return retryWhileBusy(path, attempt);
  } catch (error) {
    if (!isDamage(error)) throw error;
    const aside = retryWhileBusy(path, () => setAside(path, inode, TURN_MS));
    if (aside?.endsWith("-wal"))
      warn(`The history's log did not match its file, so yo uses the file alone. The log is kept as ${aside}`);
    else if (aside) warn(`The history was damaged, so yo starts a new one. The old file is kept as ${aside}`);
    return retryWhileBusy(path, attempt);
  }
}

/** Runs `work` on the store, which is made if need be. It may run more than once, so it must write in a transaction. */
export function withStore<T>(machine: Machine, warn: Warn, work: Work<T>, keepsLog = false): T {
  const path = historyFile(machine);
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    return withRepair(path, warn, () => {
      prepareFiles(path);
      return openAndRun(path, work, keepsLog);
    });
  } catch (error) {
    throw storeError(path, error);
  }
}

/** Runs `work` in one transaction. `keepsLog` leaves the change in a small log, which spares flushing the disk. */
export function writeStore<T>(machine: Machine, warn: Warn, work: Work<T>, { keepsLog = false } = {}): T {
  return withStore(machine, warn, inTransaction("IMMEDIATE", work), keepsLog);
}

/** How to open the database so that SQLite makes and changes no file beside it. */
function readOnlyParameters(path: string): string {
  if (logSize(path) === 0) return "?immutable=1";
  // SQLite then builds the log's index in memory: https://sqlite.org/wal.html#read_only_databases
  return existsSync(`${path}-shm`) ? "?readonly_shm=1" : "";
}

/** Reads without changing or repairing anything, which also works on a full or read-only disk. */
export function peekStore<T>(machine: Machine, work: Work<T>): T | undefined {
  const path = historyFile(machine);
  const address = Bun.pathToFileURL(path).href + readOnlyParameters(path);
  const database = new Database(address, sqlite.SQLITE_OPEN_READONLY | sqlite.SQLITE_OPEN_URI);
  try {
    database.run(`PRAGMA busy_timeout = ${TURN_MS}`);
    return supportedVersion(database, path) > 0 ? work(database) : undefined;
  } finally {
    database.close();
  }
}

const CANNOT_WRITE = /^(EACCES|EPERM|EROFS|ENOSPC|EDQUOT|SQLITE_(FULL|IOERR|READONLY|CANTOPEN))/;

/** Runs `work` on one snapshot of the store. Undefined when there is no store. */
export function readStore<T>(machine: Machine, warn: Warn, work: Work<T>): T | undefined {
  const path = historyFile(machine);
  const read = inTransaction("DEFERRED", work);
  try {
    if (inodeOf(path) === undefined) return undefined;
    try {
      assertWritable(path);
      return withRepair(path, warn, () => (existsSync(path) ? openAndRun(path, read, false) : undefined));
    } catch (error) {
      if (!CANNOT_WRITE.test(systemCode(error) ?? "")) throw error;
      return peekStore(machine, read);
    }
  } catch (error) {
    throw storeError(path, error);
  }
}
