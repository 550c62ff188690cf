import { constants, Database } from "bun:sqlite";
import { closeSync, existsSync, openSync, readdirSync, renameSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isDamage } from "./faults.ts";
import { LATEST_VERSION, versionOf } from "./migrations.ts";

const MARK = ".damaged-";

/** Makes an empty file for the owner alone. One that exists is not opened, as closing it would drop SQLite's locks. */
export function createPrivate(path: string): void {
  if (!existsSync(path)) closeSync(openSync(path, "a", 0o600));
}

/**
 * SQLite finds its log by name, so a database must not be renamed while in use. Every user holds this lock shared, and
 * a rename holds it exclusively. It is an empty database because SQLite's locks work on every system and die with a process.
 */
export function lockStore(path: string, mode: "shared" | "exclusive", waitMs: number): Database {
  createPrivate(`${path}.lock`);
  const lock = new Database(`${path}.lock`, { readwrite: true });
  try {
    lock.run(`PRAGMA busy_timeout = ${waitMs}`);
    if (mode === "exclusive") lock.run("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    else lock.run("BEGIN; PRAGMA schema_version");
    return lock;
  } catch (error) {
    lock.close();
    throw error;
  }
}

export const inodeOf = (path: string): bigint | undefined =>
  statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;

/** Reads the whole database, so it is only for one that is in doubt. */
export function isSound(path: string, how: "with log" | "alone"): boolean {
  const address = Bun.pathToFileURL(path).href + (how === "alone" ? "?immutable=1" : "");
  using database = new Database(address, constants.SQLITE_OPEN_READONLY | constants.SQLITE_OPEN_URI);
  try {
    // A newer format may have other tables, and is not this yo's to judge.
    if (versionOf(database) > LATEST_VERSION) return true;
    database.run("SELECT 1 FROM conversations, messages, search LIMIT 0");
    return database.query("PRAGMA integrity_check(1)").values()[0]?.[0] === "ok";
  } catch (error) {
    if (isDamage(error)) return false;
    throw error;
  }
}

/**
 * Renames the file that had this inode, or only its log if the file is sound without it. Returns the new path, unless
 * another process did so first.
 */
export function setAside(path: string, inode: bigint | undefined, waitMs: number): string | undefined {
  if (inodeOf(path) !== inode) return undefined;
  const lock = lockStore(path, "exclusive", waitMs);
  try {
    if (inodeOf(path) !== inode) return undefined;
    const day = new Date().toISOString().slice(0, 10);
    const aside = `${path}${MARK}${day}-${crypto.randomUUID().slice(0, 8)}`;
    const isFileSound = isSound(path, "alone");
    if (isFileSound && isSound(path, "with log")) return undefined;
    // The log goes first: left behind, it would be discarded by the next database.
    for (const suffix of isFileSound ? ["-wal", "-shm"] : ["-wal", "-shm", "-journal", ""]) {
      if (existsSync(path + suffix)) renameSync(path + suffix, aside + suffix);
    }
    return isFileSound ? `${aside}-wal` : aside;
  } finally {
    lock.close();
  }
}

export function filesSetAside(path: string): string[] {
  const folder = dirname(path);
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.filter((name) => name.startsWith(basename(path) + MARK)).map((name) => join(folder, name));
}
