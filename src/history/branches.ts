// A conversation that went on differently here is stored beside the first, as `uid/2`, `uid/3` and so on.
import type { Database } from "bun:sqlite";
import { uidOf } from "./imported.ts";
import { type ConversationRow, rowWith, textsOf } from "./rows.ts";
import { countOf, countUp } from "./scratch.ts";
import type { MessageRecord, NewConversation } from "./types.ts";

interface Place {
  uid: string;
  row: ConversationRow | undefined;
  missing: MessageRecord[];
}

/** A hash for each start of `texts`, from the empty one to the whole. */
function startsOf(origin: string, texts: string[]): string[] {
  const hashes = [uidOf(origin)];
  for (const text of texts) hashes.push(uidOf(hashes.at(-1), text));
  return hashes;
}

/**
 * The first branch that agrees with the conversation as far as both go, or else a new one. Branches that were passed
 * over are indexed in `scratch`, so that many of one uid are not each compared with all the others.
 */
export function placeFor(database: Database, scratch: Database, { uid: origin, messages }: NewConversation): Place {
  const texts = messages.map(({ text }) => text.toWellFormed());
  const attempt = (branch: number): Place | undefined => {
    const uid = branch === 1 ? origin : `${origin}/${branch}`;
    const row = rowWith(database, "uid", uid);
    const stored = row ? textsOf(database, row.id) : [];
    const agrees = stored.slice(0, texts.length).every((text, at) => text === texts[at]);
    if (agrees) return { uid, row, missing: messages.slice(stored.length) };
    if (branch === 1) return undefined;
    const starts = startsOf(origin, stored);
    for (const key of [...starts.map((hash) => `starts ${hash}`), `is ${starts.at(-1)}`]) {
      scratch.query("INSERT OR IGNORE INTO branches VALUES (?, ?)").run(key, branch);
    }
    return undefined;
  };
  let place = attempt(1);
  if (place) return place;
  const starts = startsOf(origin, texts);
  const keys = [`starts ${starts.at(-1)}`, ...starts.map((hash) => `is ${hash}`)];
  const sql = "SELECT * FROM branches WHERE key = ? ORDER BY branch LIMIT 1";
  const lowest = scratch.query<{ key: string; branch: number }, [string]>(sql);
  const passed = `branches of ${origin}`;
  while (!place) {
    const [known] = keys.flatMap((key) => lowest.get(key) ?? []).sort((a, b) => a.branch - b.branch);
    place = attempt(known?.branch ?? countOf(scratch, passed) + 2);
    if (place) break;
    // A known branch that does not agree has grown since it was indexed.
    if (known) scratch.query("DELETE FROM branches WHERE key = ? AND branch = ?").run(known.key, known.branch);
    else countUp(scratch, passed);
  }
  return place;
}
