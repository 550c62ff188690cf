import type { Database } from "bun:sqlite";
import type { Machine } from "../system/paths.ts";
import { peekStore, readStore, type Warn } from "./database.ts";
import { toMessages } from "./message-record.ts";
import { asConversation, asSummary, type ConversationRow, newestRows, rowCalled } from "./rows.ts";
import type { ConversationRecord, ConversationSummary, StoredConversation } from "./types.ts";

const BATCH_ROWS = 500;
const BATCH_CHARACTERS = 8 * 1024 * 1024;

/** `ref` is an id or a name. Without one, the conversation that was updated last. */
export function findRecord(ref: string | undefined, machine: Machine, warn: Warn): ConversationRecord | undefined {
  return readStore(machine, warn, (database) => {
    const row = ref === undefined ? newestRows(database, 1)[0] : rowCalled(database, ref);
    return row && asConversation(database, row);
  });
}

/** The same conversation as `findRecord` gives, ready to be continued. */
export function findConversation(
  ref: string | undefined,
  machine: Machine,
  warn: Warn,
): StoredConversation | undefined {
  const record = findRecord(ref, machine, warn);
  return record && { ...record, messages: toMessages(record.messages) };
}

/** Newest first. */
export function listConversations(limit: number, machine: Machine, warn: Warn): ConversationSummary[] {
  return (
    readStore(machine, warn, (database) => newestRows(database, limit).map((row) => asSummary(database, row))) ?? []
  );
}

function batchAfter(database: Database, id: number): ConversationRecord[] {
  const sql = "SELECT * FROM conversations WHERE id > ? ORDER BY id LIMIT ?";
  const batch: ConversationRecord[] = [];
  let size = 0;
  for (const row of database.query<ConversationRow, [number, number]>(sql).all(id, BATCH_ROWS)) {
    const conversation = asConversation(database, row);
    batch.push(conversation);
    for (const { text, images = [], parts, steps } of conversation.messages) {
      size += images.reduce((sum, { base64 }) => sum + base64.length, text.length);
      if (parts || steps) size += JSON.stringify([parts, steps]).length;
    }
    if (size > BATCH_CHARACTERS) break;
  }
  return batch;
}

/** In order of id. The store is closed between batches, so that a slow consumer holds up no other yo. */
export function* allConversations(machine: Machine, warn: Warn): Generator<ConversationRecord> {
  for (let after: number | undefined = 0; after !== undefined; ) {
    const id: number = after;
    const batch: ConversationRecord[] = readStore(machine, warn, (database) => batchAfter(database, id)) ?? [];
    yield* batch;
    after = batch.at(-1)?.id;
  }
}

const MOST_IDS = 20;

/**
 * Every name, and the newest ids that start with `typed`. This serves Tab completion, so any trouble gives none, and
 * nothing is repaired.
 */
export function conversationRefs(typed: string, machine: Machine): { ref: string; title: string }[] {
  const names = "SELECT name AS ref, title FROM conversations WHERE name > '' ORDER BY +recency DESC";
  const ids = `SELECT CAST(id AS TEXT) AS ref, title FROM conversations WHERE instr(id, ?) = 1
    ORDER BY recency DESC LIMIT ${MOST_IDS}`;
  try {
    const refs = peekStore(machine, (database) => [
      ...database.query<{ ref: string; title: string }, []>(names).all(),
      ...(/^\d*$/.test(typed) ? database.query<{ ref: string; title: string }, [string]>(ids).all(typed) : []),
    ]);
    return refs ?? [];
  } catch {
    return [];
  }
}
