import type { Database } from "bun:sqlite";
import { type SearchWord, termsOf } from "./terms.ts";

/** Stands for the terms of a conversation too large to index in a few milliseconds. Every search reads those through. */
const UNINDEXED = "§large";
const MOST_CHARACTERS = 128 * 1024;
const MOST_ENDINGS = 100;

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

/** FTS5 reads every row of a prefix before it gives the first, but whole terms as it goes. So the prefix is spelled out. */
function anyTermStarting(database: Database, prefix: string): string {
  const next = database.query<{ term: string }, [string]>("SELECT term FROM vocabulary WHERE term >= ? LIMIT 1");
  const terms = [prefix];
  while (terms.length <= MOST_ENDINGS) {
    const term = next.get(`${terms.at(-1)}!`)?.term;
    if (!term?.startsWith(prefix)) return `("${terms.join('" OR "')}")`;
    terms.push(term);
  }
  return `"${prefix}"*`;
}

/** The recency of each conversation that may hold all of `words`, newest first. */
export function* candidates(database: Database, words: SearchWord[]): Generator<number> {
  database.run("PRAGMA temp_store = MEMORY");
  database.run("CREATE VIRTUAL TABLE temp.vocabulary USING fts5vocab (main, search, instance)");
  const wanted = words
    .flatMap((word) => word.terms)
    .map(({ term, isPrefix }) => (isPrefix ? anyTermStarting(database, term) : `"${term}"`));
  const sql = "SELECT rowid FROM search WHERE search MATCH ? ORDER BY rowid DESC";
  using matches = database.prepare<{ rowid: number }, [string]>(sql);
  for (const { rowid } of matches.iterate(`(${wanted.join(" AND ")}) OR "${UNINDEXED}"`)) yield rowid;
}
