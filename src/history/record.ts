import type { Database } from "bun:sqlite";
import type { Machine } from "../system/paths.ts";
import { type Warn, writeStore } from "./database.ts";
import { toRecords } from "./message-record.ts";
import { insertMessages, insertRow, newestRows, recencyAt, rowWith, updateRow } from "./rows.ts";
import { addToIndex, takeFromIndex } from "./search-index.ts";
import { titleOf } from "./title.ts";
import type { NewExchange } from "./types.ts";

function dropLastExchange(database: Database, id: number): void {
  database.run(
    `DELETE FROM messages WHERE conversation = ?1
     AND id >= (SELECT max(id) FROM messages WHERE conversation = ?1 AND role = 'user')`,
    [id],
  );
}

function store(database: Database, exchange: NewExchange): number {
  const { name = null, system = null } = exchange;
  const now = new Date().toISOString();
  const records = toRecords(exchange.messages, now);
  const texts = records.map(({ text }) => text);
  // The latest exchange stays the latest even if the clock has been set back.
  const recency = Math.max(recencyAt(Date.now()), (newestRows(database, 1)[0]?.recency ?? 0) + 1);
  const [created, updated] = [records[0]?.time ?? now, records.at(-1)?.time ?? now];
  const row = rowWith(database, "id", exchange.id) ?? rowWith(database, "name", exchange.name);
  const title = row?.title ?? titleOf(exchange.title ?? texts[0] ?? "");
  const id =
    row?.id ?? insertRow(database, { uid: crypto.randomUUID(), name, recency, title, created, updated, system });
  if (row) {
    if (exchange.replacesLast) dropLastExchange(database, id);
    updateRow(database, { ...row, recency, updated, system: system ?? row.system });
  }
  insertMessages(database, id, records);
  const earlier = row && takeFromIndex(database, row.recency);
  addToIndex(database, recency, [name ?? "", title, ...texts], earlier);
  return id;
}

/** Stores the whole exchange or none of it, and returns the id of its conversation. */
export function recordExchange(exchange: NewExchange, machine: Machine, warn: Warn): number {
  // The log would still hold the text that a retry replaces.
  return writeStore(machine, warn, (database) => store(database, exchange), { keepsLog: !exchange.replacesLast });
}
