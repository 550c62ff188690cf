import type { Database } from "bun:sqlite";
import type { Machine } from "../system/paths.ts";
import { type Added, Adder, timeOf } from "./add.ts";
import type { Warn } from "./database.ts";
import type { Mask } from "./imported.ts";
import { readJsonLines } from "./json-lines.ts";
import { Lines } from "./lines.ts";
import { isDatabase, readRustDatabase } from "./rust-database.ts";
import { readRustText } from "./rust-text.ts";
import { countUp, type Spool } from "./scratch.ts";
import type { NewConversation } from "./types.ts";

export interface Source {
  label: string;
  spool: Spool;
  /** Known for a regular file. */
  path?: string;
  modified?: Date;
}

/** Small enough that neither Ctrl-C nor another yo waits long for one transaction. */
const BATCH_ROWS = 1000;
const BATCH_CHARACTERS = 1024 * 1024;

function startsWithObject(lines: Lines): boolean {
  for (const line of lines) if (line.trim()) return /^\s*\{/.test(line);
  return false;
}

/**
 * Every source is checked before any is stored, so that a fault in one leaves the history as it was. Both stages yield
 * how far they are, and may be stopped there.
 */
export class Import {
  private readonly adder: Adder;
  private characters = 0;

  constructor(
    private readonly scratch: Database,
    machine: Machine,
    warn: Warn,
  ) {
    this.adder = new Adder(scratch, machine, warn);
  }

  /** What has been stored so far. */
  get result(): Added {
    return this.adder.result;
  }

  /** The format is told by content. yo's own export is not masked, because it must come back as it left. */
  private *read({ label, spool, path, modified }: Source, mask: Mask, notice: Warn): Generator<NewConversation> {
    const [start] = spool;
    if (start && isDatabase(start)) return yield* readRustDatabase(spool, label, mask, path);
    const lines = new Lines(spool);
    const time = (modified ?? new Date()).toISOString();
    const source = crypto.randomUUID().slice(0, 8);
    yield* startsWithObject(lines)
      ? readJsonLines(lines, label)
      : readRustText(lines, label, time, mask, (pair) => countUp(this.scratch, source + pair));
    if (lines.isGuessed) notice(`${label} is not clean Unicode, so its encoding was guessed.`);
  }

  /** Yields how many bytes of the source have been read. */
  *check(source: Source, mask: Mask, notice: Warn): Generator<number> {
    for (const conversation of this.read(source, mask, notice)) {
      const json = JSON.stringify(conversation);
      this.scratch.query("INSERT INTO checked VALUES (?, ?)").run(timeOf(conversation), json);
      this.characters += json.length;
      yield source.spool.sizeRead;
    }
  }

  /** Stores the oldest first, a transaction at a time, and yields the share that is done. */
  *store(): Generator<number> {
    using rows = this.scratch.prepare<{ json: string }, []>("SELECT json FROM checked ORDER BY time, rowid");
    const batch: NewConversation[] = [];
    let [done, stored] = [0, 0];
    for (const { json } of rows.iterate()) {
      batch.push(JSON.parse(json));
      done += json.length;
      if (batch.length < BATCH_ROWS && done - stored < BATCH_CHARACTERS) continue;
      this.adder.add(batch.splice(0));
      stored = done;
      yield done / this.characters;
    }
    this.adder.add(batch);
  }
}
