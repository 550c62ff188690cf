import type { Database } from "bun:sqlite";
import type { Machine } from "../system/paths.ts";
import { readStore, type Warn } from "./database.ts";
import { asSummary, rowWith, textsOf } from "./rows.ts";
import { candidates } from "./search-index.ts";
import { fold, SearchWord } from "./terms.ts";
import type { SearchResult } from "./types.ts";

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

/** The index knows which terms a conversation has but not their order, so each candidate is checked against its text. */
function search(database: Database, words: SearchWord[], limit: number): SearchResult[] {
  const results: SearchResult[] = [];
  for (const recency of candidates(database, words)) {
    const row = rowWith(database, "recency", recency);
    if (!row) continue;
    const snippet = snippetOf([...textsOf(database, row.id), row.title, row.name ?? ""], words);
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
