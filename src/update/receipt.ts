import { readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { writeFileAtomic } from "../system/atomic-file.ts";
import { decodeText } from "../system/decode.ts";
import { asRecord, asRecords, asString, type JsonRecord, parseJson } from "../system/json.ts";

export const RECEIPT_FILE = ".yo-receipt.json";
const FORMAT = 1;

/** What an installer says that it added. Anyone may have edited it since. */
export interface Receipt {
  channel: string;
  /** False once the folder has been moved or copied: the receipt then describes another installation. */
  namesThisFolder: boolean;
  installDir: string;
  files: string[];
  profileLines: { file: string; line: string }[];
  userPathEntry: string | undefined;
}

function readFields(folder: string): JsonRecord | undefined {
  try {
    const path = join(folder, RECEIPT_FILE);
    if (!statSync(path).isFile()) return undefined;
    const fields = asRecord(parseJson(decodeText(readFileSync(path))));
    return fields.format === FORMAT ? fields : undefined;
  } catch {
    return undefined;
  }
}

export function isSameFolder(one: string, other: string): boolean {
  try {
    return one !== "" && realpathSync.native(one) === realpathSync.native(other);
  } catch {
    return false;
  }
}

/** Undefined when the receipt is missing, damaged or of a newer format. */
export function readReceipt(folder: string): Receipt | undefined {
  const fields = readFields(folder);
  if (!fields) return undefined;
  const installDir = asString(fields.installDir) ?? "";
  return {
    channel: asString(fields.channel) ?? "",
    namesThisFolder: isSameFolder(installDir, folder),
    installDir,
    files: Array.isArray(fields.files) ? fields.files.flatMap((file) => asString(file) ?? []) : [],
    profileLines: asRecords(fields.profileLines).flatMap(({ file, line }) =>
      typeof file === "string" && typeof line === "string" ? [{ file, line }] : [],
    ),
    userPathEntry: asString(fields.userPathEntry),
  };
}

export function recordVersion(folder: string, version: string): void {
  const fields = readFields(folder);
  if (!fields) return;
  try {
    const path = join(folder, RECEIPT_FILE);
    writeFileAtomic(path, `${JSON.stringify({ ...fields, version }, null, 2)}\n`, statSync(path).mode & 0o777);
  } catch {
    // The updater asks the executable for its version, so a stale receipt does no harm.
  }
}
