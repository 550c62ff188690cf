import { readdirSync, readFileSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { writeFileAtomic } from "../system/atomic-file.ts";
import { asRecord, asString, parseJson } from "../system/json.ts";
import { cacheFolder, type Machine } from "../system/paths.ts";
import { withoutDate } from "../system/today.ts";

const FORMAT = 1;
const MOST_ANSWERS = 500;
const MOST_BYTES = 16 * 1024 * 1024;

const answersFolder = (machine: Machine): string => join(cacheFolder(machine), "answers");

/** With the date in its key, no answer would outlast the day. */
const undated = (key: string, value: unknown): unknown =>
  key === "system" && typeof value === "string" ? withoutDate(value) : value;

/** Drops the answers that were used longest ago, until the rest fit. */
function prune(folder: string): void {
  const files = readdirSync(folder).flatMap((name) => {
    const found = statSync(join(folder, name), { throwIfNoEntry: false });
    return found ? [{ path: join(folder, name), size: found.size, used: found.mtimeMs }] : [];
  });
  let bytes = 0;
  for (const [count, { path, size }] of files.sort((a, b) => b.used - a.used).entries()) {
    bytes += size;
    if (count >= MOST_ANSWERS || bytes > MOST_BYTES) rmSync(path, { force: true });
  }
}

/** The place for the answer to one request. Only a hash of the request is kept. */
export class CachedAnswer {
  private readonly path: string;

  constructor(
    request: object,
    private readonly machine: Machine,
  ) {
    this.path = join(answersFolder(machine), Bun.SHA256.hash(JSON.stringify(request, undated), "hex"));
  }

  /** A damaged entry counts as none. */
  read(): string | undefined {
    let text: string | undefined;
    try {
      const entry = asRecord(parseJson(readFileSync(this.path, "utf8")));
      text = entry.format === FORMAT ? asString(entry.text) : undefined;
      utimesSync(this.path, new Date(), new Date());
    } catch {
      // Either it is missing, or the cache is read-only and the time of use cannot be noted.
    }
    return text || undefined;
  }

  write(text: string): void {
    // One huge answer should not push out all the others.
    if (Buffer.byteLength(text) > MOST_BYTES / 4) return;
    writeFileAtomic(this.path, JSON.stringify({ format: FORMAT, text }), 0o600);
    prune(answersFolder(this.machine));
  }
}

export function clearAnswerCache(machine: Machine): void {
  rmSync(answersFolder(machine), { recursive: true, force: true });
}
