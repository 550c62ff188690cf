import { Database } from "bun:sqlite";

/**
 * For what an import cannot hold in memory. SQLite moves temporary tables to a private file when they outgrow its
 * cache, and that file goes with the process, however it ends: https://sqlite.org/tempfiles.html
 */
export function openScratch(): Database {
  const scratch = new Database(":memory:");
  scratch.run(`PRAGMA temp_store = FILE; PRAGMA temp.journal_mode = OFF; PRAGMA temp.cache_size = -8000;
    CREATE TEMP TABLE blocks (source INTEGER, number INTEGER, bytes BLOB, PRIMARY KEY (source, number));
    CREATE TEMP TABLE checked (time INTEGER, json TEXT);
    CREATE INDEX checked_by_time ON checked (time);
    CREATE TEMP TABLE counts (key TEXT PRIMARY KEY, count INTEGER) WITHOUT ROWID;
    CREATE TEMP TABLE branches (key TEXT, branch INTEGER, PRIMARY KEY (key, branch)) WITHOUT ROWID;
    BEGIN`);
  return scratch;
}

/** Adds one to the count under `key`, and returns it. */
export function countUp(scratch: Database, key: string): number {
  scratch.query("INSERT INTO counts VALUES (?, 1) ON CONFLICT DO UPDATE SET count = count + 1").run(key);
  return countOf(scratch, key);
}

export function countOf(scratch: Database, key: string): number {
  return scratch.query<{ count: number }, [string]>("SELECT count FROM counts WHERE key = ?").get(key)?.count ?? 0;
}

const BLOCK_BYTES = 256 * 1024;

/** A copy of one source that can be read again, in blocks of one size however its bytes arrived. */
export class Spool {
  size = 0;
  /** Where the block that was read last starts. */
  sizeRead = 0;
  private readonly last = Buffer.allocUnsafe(BLOCK_BYTES);

  constructor(
    private readonly scratch: Database,
    private readonly source: number,
  ) {}

  write(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; ) {
      const used = this.size % BLOCK_BYTES;
      const piece = bytes.subarray(at, at + BLOCK_BYTES - used);
      this.last.set(piece, used);
      at += piece.length;
      this.size += piece.length;
      if (this.size % BLOCK_BYTES > 0) continue;
      this.scratch.query("INSERT INTO blocks VALUES (?,?,?)").run(this.source, this.size / BLOCK_BYTES, this.last);
    }
  }

  *[Symbol.iterator](): Generator<Buffer> {
    const sql = "SELECT bytes FROM blocks WHERE source = ? AND number = ?";
    for (let number = 1; ; number++) {
      const bytes = this.scratch.query<{ bytes: Uint8Array }, number[]>(sql).get(this.source, number)?.bytes;
      this.sizeRead = (number - 1) * BLOCK_BYTES;
      if (!bytes) break;
      yield Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    yield this.last.subarray(0, this.size % BLOCK_BYTES);
  }
}
