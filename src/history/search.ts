import type { Database } from "bun:sqlite";
import type { Machine } from "../system/paths.ts";
import { readStore, type Warn } from "./database.ts";
import { asSummary, type ConversationRow, rowWith, textsOf } from "./rows.ts";
import { UNINDEXED } from "./search-index.ts";
import { fold, SearchWord } from "./terms.ts";
import type { SearchResult } from "./types.ts";

const MOST_MISSES_IN_A_ROW = 30;
const BEFORE = 30;
const AFTER = 90;

function excerpt(text: string, at: number): string {
  const [start, end] = [Math.max(0, at - BEFORE), at + AFTER];
  const cut = text.slice(start, end).replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, "");
  return `${start > 0 ? "…" : ""}${cut.replace(/\s+/g, " ").trim()}${end < text.length ? "…" : ""}`;
}

/** The text around the first word, if every word is somewhere in `texts`. */
function snippetOf(texts: string[], words: SearchWord[]): string | undefined {
  const folded = texts.map(fold);
  if (!words.every((word) => folded.some((text) => word.indexIn(text) >= 0))) return undefined;
  for (const [index, text] of texts.entries()) {
    const at = words[0]?.indexIn(folded[index] ?? "") ?? -1;
    if (at >= 0) return excerpt(text.normalize("NFC"), at);
  }
  return undefined;
}

/** Newest first. The index is slowest for the start of a common word, so it is left alone until that word `isScarce`. */
function* candidates(database: Database, words: SearchWord[], isScarce: () => boolean): Generator<ConversationRow> {
  using newest = database.prepare<ConversationRow, []>("SELECT * FROM conversations ORDER BY recency DESC");
  let reached: number | undefined;
  for (const row of newest.iterate()) {
    yield row;
    if (!isScarce()) continue;
    reached = row.recency;
    break;
  }
  if (reached === undefined) return;
  const query = `(${words.map((word) => word.query).join(" ")}) OR "${UNINDEXED}"`;
  const sql = "SELECT rowid FROM search WHERE search MATCH ? AND rowid < ? ORDER BY rowid DESC";
  using matches = database.prepare<{ rowid: number }, [string, bigint]>(sql);
  for (const { rowid } of matches.iterate(query, BigInt(reached))) {
    const row = rowWith(database, "recency", rowid);
    if (row) yield row;
  }
}

/** The index knows which terms a conversation has but not their order, so each candidate is checked against its text. */
function search(database: Database, words: SearchWord[], limit: number): SearchResult[] {
  const results: SearchResult[] = [];
  let misses = 0;
  for (const row of candidates(database, words, () => misses >= MOST_MISSES_IN_A_ROW)) {
    const snippet = snippetOf([...textsOf(database, row.id), row.title, row.name ?? ""], words);
    misses = snippet === undefined ? misses + 1 : 0;
    if (snippet !== undefined) results.push({ ...asSummary(database, row), snippet });
    if (results.length >= limit) break;
  }
  return results;
}

/** The conversations that hold every one of `words`, newest first. Nothing in a word is an operator. */
export function searchConversations(words: string[], limit: number, machine: Machine, warn: Warn): SearchResult[] {
  const wanted = (words.join(" ").match(/\S+/g) ?? []).map((word) => new SearchWord(word));
  if (wanted.length === 0 || limit < 1) return [];
  return readStore(machine, warn, (database) => search(database, wanted, limit)) ?? [];
}
