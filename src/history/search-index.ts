import type { Database } from "bun:sqlite";
import { termsOf } from "./terms.ts";

/** Stands for the terms of a conversation too large to index in a few milliseconds. Every search reads those through. */
export const UNINDEXED = "§large";
const MOST_CHARACTERS = 128 * 1024;

/** Indexes a conversation under its recency: `texts`, and the terms that it had before. */
export function addToIndex(database: Database, recency: number, texts: string[], earlier = ""): void {
  const size = texts.reduce((sum, text) => sum + text.length, earlier.length);
  const terms =
    earlier === UNINDEXED || size > MOST_CHARACTERS
      ? [UNINDEXED]
      : [...new Set([...earlier.split(" "), ...termsOf(texts.join(" "))])];
  database.query("INSERT INTO search (rowid, terms) VALUES (?, ?)").run(recency, terms.join(" ").trim());
}

/** Returns the terms that the conversation had. */
export function takeFromIndex(database: Database, recency: number): string | undefined {
  const row = database.query<{ terms: string }, [number]>("SELECT terms FROM search WHERE rowid = ?").get(recency);
  database.query("DELETE FROM search WHERE rowid = ?").run(recency);
  return row?.terms;
}
