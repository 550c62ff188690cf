import { writeError } from "../system/atomic-file.ts";
import { messageOf, systemCode, YoError } from "../system/errors.ts";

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

const CAUSES: [code: RegExp, cause: string, hint: string][] = [
  [/BUSY|LOCKED|PROTOCOL/, "it is locked by another program", "Close that program, or try again in a moment."],
  [/FULL/, "the disk is full", "Free some space and try again."],
  [/IOERR/, "the disk is full or failing", "Free some space, check the disk and try again."],
  [/READONLY|PERM/, "it is read-only", "Check the owner and mode of the file and its folder."],
  [/CANTOPEN/, "it cannot be opened", "Check that it is a file, and the owner and mode of it and its folder."],
];

export function storeError(path: string, error: unknown): YoError {
  if (error instanceof YoError) return error;
  const code = systemCode(error) ?? "";
  if (code.startsWith("E")) return writeError(path, error);
  const [, cause = messageOf(error), hint = "Move the file away to start a new history."] =
    CAUSES.find(([pattern]) => pattern.test(code)) ?? [];
  return new YoError("disk", `Could not use the history in ${path}: ${cause}.`, hint, { cause: error });
}
