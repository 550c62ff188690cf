import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { systemCode, YoError } from "./errors.ts";
import { describeFileFault } from "./file-faults.ts";
import { NO_HOME } from "./paths.ts";

const MOST_LINKS = 40;
/** A holder needs milliseconds, so a lock this old was left by a process that died. */
const STALE_LOCK_MS = 5000;

export function writeError(path: string, error: unknown): YoError {
  if (error instanceof YoError) return error;
  if (path.startsWith(`${NO_HOME}/`)) {
    return new YoError("disk", "There is no home folder to write in.", "Set HOME to a folder of yours.", {
      cause: error,
    });
  }
  const { cause, hint = "Check the path and try again." } = describeFileFault(error);
  return new YoError("disk", `Could not write ${path}: ${cause}.`, hint, { cause: error });
}

/** The file at the end of any symlinks, with its folder made. Unlike `realpath`, the file need not exist. */
function prepareTarget(path: string): string {
  let target = resolve(path);
  for (let links = 0; links < MOST_LINKS; links++) {
    mkdirSync(dirname(target), { recursive: true, mode: 0o700 });
    const found = lstatSync(target, { throwIfNoEntry: false });
    if (!found) return target;
    if (found.isFile()) {
      // A rename would get past a read-only mode, which the owner chose.
      accessSync(target, constants.W_OK);
      return target;
    }
    if (!found.isSymbolicLink()) {
      throw new YoError("disk", `Could not write ${path}: it is not a regular file.`, "Use the path of a file.");
    }
    target = resolve(realpathSync(dirname(target)), readlinkSync(target));
  }
  throw new YoError("disk", `Could not write ${path}: its symbolic links form a loop.`, "Point the link at a file.");
}

/** Sends a file or folder to the disk, where the system can. */
export function flush(path: string): void {
  try {
    const descriptor = openSync(path, "r");
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  } catch {
    // Windows and some network disks cannot flush a folder; the file itself is already safe.
  }
}

/** Replaces the file at `path`, or the one it links to, so that a crash leaves all of the old or all of the new. */
export function writeFileAtomic(path: string, content: string | Uint8Array, mode: number): void {
  let draft: string | undefined;
  try {
    const target = prepareTarget(path);
    const name = join(dirname(target), `.${basename(target)}.${Math.random().toString(36).slice(2)}.tmp`);
    const descriptor = openSync(name, "wx", mode);
    draft = name;
    try {
      fchmodSync(descriptor, mode);
      writeFileSync(descriptor, content);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, target);
    flush(dirname(target));
  } catch (error) {
    if (draft) rmSync(draft, { force: true });
    throw writeError(path, error);
  }
}

function tryLock(lock: string): boolean {
  try {
    closeSync(openSync(lock, "wx", 0o600));
    return true;
  } catch (error) {
    if (systemCode(error) !== "EEXIST") throw error;
    const held = statSync(lock, { throwIfNoEntry: false });
    if (held && Math.abs(Date.now() - held.mtimeMs) > STALE_LOCK_MS) rmSync(lock, { force: true });
    return false;
  }
}

/** Runs a read-then-write of `path` while no other yo does, so that neither change is lost. */
export async function withFileLock(path: string, work: () => void): Promise<void> {
  let lock: string;
  try {
    lock = `${prepareTarget(path)}.lock`;
    while (!tryLock(lock)) await Bun.sleep(15);
  } catch (error) {
    throw writeError(path, error);
  }
  try {
    work();
  } finally {
    rmSync(lock, { force: true });
  }
}
