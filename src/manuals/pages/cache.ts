import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { cacheFolder, type Machine } from "../../system/paths.ts";
import { VERSION } from "../../system/version.ts";

/** Raise this when the reader gives another result for the same page. A new version of yo also starts afresh. */
const READER_VERSION = 7;

/** The stamp of each file or folder that a value was made from, taken before it was read. */
export type Stamps = Record<string, string>;

/** Changes whenever `path` does. The inode and change time are for systems such as Nix, which fix every date. */
export function stampOf(path: string): string {
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    return found ? `${found.mtimeMs} ${found.ctimeMs} ${found.size} ${found.ino}` : "";
  } catch {
    return "";
  }
}

function cacheFile(key: string, machine: Machine): string {
  return join(cacheFolder(machine), "manuals", Bun.hash(key).toString(36));
}

/** Vouches that this reader wrote `json` for this key, and so for its shape. It also exposes a torn write. */
function checksum(key: string, json: string): string {
  return Bun.hash(`${VERSION} ${READER_VERSION} ${key}\n${json}`).toString(36);
}

/** The value stored under `key`, unless it is damaged or what it was made from has changed. */
export function readCache<T>(key: string, machine: Machine): T | undefined {
  try {
    const file = cacheFile(key, machine);
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return undefined;
    const [sum, json = ""] = readFileSync(file, "utf8").split("\n", 2);
    if (sum !== checksum(key, json)) return undefined;
    const { stamps, value }: { stamps: Stamps; value: T } = JSON.parse(json);
    return Object.entries(stamps).every(([path, stamp]) => stampOf(path) === stamp) ? value : undefined;
  } catch {
    return undefined;
  }
}

export function writeCache(key: string, value: unknown, stamps: Stamps, machine: Machine): void {
  try {
    const file = cacheFile(key, machine);
    const json = JSON.stringify({ stamps, value });
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    rmSync(file, { force: true });
    writeFileSync(file, `${checksum(key, json)}\n${json}`, { flag: "wx", mode: 0o600 });
  } catch {
    // A read-only or full cache costs only speed.
  }
}
