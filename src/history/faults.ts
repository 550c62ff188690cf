import { writeError } from "../system/atomic-file.ts";
import { messageOf, systemCode, YoError } from "../system/errors.ts";
import { describeFileFault } from "../system/file-faults.ts";

export const isBusy = (error: unknown): boolean => /^SQLITE_(BUSY|LOCKED|PROTOCOL)/.test(systemCode(error) ?? "");

/** Damage that SQLite would not notice. */
export class Damaged extends Error {}

export function isDamage(error: unknown): boolean {
  if (error instanceof Damaged) return true;
  if (error instanceof YoError) return false;
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(systemCode(error) ?? "")) return true;
  return /^(no such table|unsupported file format|vtable constructor failed)/.test(messageOf(error));
}

export function newerStore(path: string): YoError {
  const message = `The history in ${path} was written by a newer yo, so this one leaves it untouched.`;
  return new YoError("disk", message, "Run `yo update`.");
}

const LOCKED = { cause: "it is locked by another program", hint: "Close that program, or try again in a moment." };

export function storeError(path: string, error: unknown): YoError {
  if (error instanceof YoError) return error;
  if (systemCode(error)?.startsWith("E")) return writeError(path, error);
  const { cause, hint = "Move the file away to start a new history." } = isBusy(error)
    ? LOCKED
    : describeFileFault(error);
  return new YoError("disk", `Could not use the history in ${path}: ${cause}.`, hint, { cause: error });
}
