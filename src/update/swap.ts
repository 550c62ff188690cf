import { randomBytes } from "node:crypto";
import { copyFileSync, existsSync, linkSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { flush } from "../system/atomic-file.ts";
import { systemCode } from "../system/errors.ts";
import type { Installation } from "./installation.ts";

/** The names that `setAside` and the PowerShell installer give. */
const SET_ASIDE = /^\.+yo[\w.-]*\.[\da-f]{12}\.old$/i;

/** Gives a file a second name, at no cost in space where the disk has hard links. */
export function duplicate(from: string, to: string): void {
  discard(to);
  try {
    linkSync(from, to);
  } catch {
    copyFileSync(from, to);
    flush(to);
  }
}

/** Windows lets a running file be renamed, but not replaced or deleted. */
export function setAside(path: string): string {
  const aside = join(dirname(path), `.${basename(path)}.${randomBytes(6).toString("hex")}.old`);
  renameSync(path, aside);
  return aside;
}

function replace(from: string, to: string): void {
  try {
    renameSync(from, to);
  } catch (error) {
    if (!["EPERM", "EBUSY", "EACCES"].includes(systemCode(error) ?? "") || !existsSync(to)) throw error;
    const aside = setAside(to);
    try {
      renameSync(from, to);
    } catch (second) {
      renameSync(aside, to);
      throw second;
    }
  }
}

function discard(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    setAside(path);
  }
}

function isSameFile(one: string, other: string): boolean {
  const [first, second] = [statSync(one, { bigint: true }), statSync(other, { bigint: true })];
  return first.ino === second.ino && first.dev === second.dev;
}

/** The steps after the new executable is in place. `outgoing` goes last, as the sign that they are still to do. */
function finishSwap({ executable, companion, companionDraft, outgoing, previous }: Installation): void {
  if (companion && !existsSync(companion)) renameSync(companionDraft, companion);
  if (companion && !isSameFile(executable, companion)) {
    duplicate(executable, companionDraft);
    replace(companionDraft, companion);
  }
  replace(outgoing, previous);
  // A rename between two links to one file leaves both.
  discard(outgoing);
}

/** Puts `staged` in place with one rename, and keeps the old executable as `previous`. */
export function swap(installation: Installation): void {
  duplicate(installation.executable, installation.outgoing);
  replace(installation.staged, installation.executable);
  flush(installation.folder);
  finishSwap(installation);
}

/** Finishes or undoes a swap that was cut off, and clears away what is left. Needs the lock. */
export function settle(installation: Installation): void {
  const { folder, executable, staged, outgoing } = installation;
  if (existsSync(outgoing)) {
    if (!existsSync(executable)) renameSync(outgoing, executable);
    else if (existsSync(staged)) discard(outgoing);
    else finishSwap(installation);
  }
  discard(staged);
  discard(installation.companionDraft);
  for (const name of readdirSync(folder).filter((entry) => SET_ASIDE.test(entry))) {
    try {
      rmSync(join(folder, name));
    } catch {
      // It is still running. A later update removes it.
    }
  }
}
