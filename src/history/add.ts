import type { Database } from "bun:sqlite";
import type { Machine } from "../system/paths.ts";
import { type Warn, writeStore } from "./database.ts";
import { insertMessages, insertRow, recencyAt, rowWith, textsOf, updateRow } from "./rows.ts";
import { addToIndex, takeFromIndex } from "./search-index.ts";
import type { NewConversation } from "./types.ts";

export interface Added {
  added: number;
  /** Were here already, and have gained the messages that they lacked. */
  extended: number;
  skipped: number;
  /** Conversations whose name another had. */
  renamed: { from: string; to: string }[];
}

/** `tried` holds the number that each name has reached, so that many of one name do not each count from the start. */
function freeName(database: Database, wanted: string, tried: Map<string, number>): string {
  for (let number = tried.get(wanted) ?? 1; ; number++) {
    const name = number === 1 ? wanted : `${wanted}-${number}`;
    tried.set(wanted, number);
    if (!rowWith(database, "name", name)) return name;
  }
}

/** The uid to store a conversation under, with what is there. One that went on differently here gets its own. */
function placeFor(database: Database, { uid: origin, messages }: NewConversation) {
  for (let branch = 1; ; branch++) {
    const uid = branch === 1 ? origin : `${origin}/${branch}`;
    const row = rowWith(database, "uid", uid);
    const stored = row ? textsOf(database, row.id) : [];
    const agrees = stored.slice(0, messages.length).every((text, at) => text === messages[at]?.text.toWellFormed());
    if (agrees) return { uid, row, missing: messages.slice(stored.length) };
  }
}

/** A date in the future would keep a conversation at the top of the list. */
const timeOf = ({ updated }: NewConversation): number => Math.min(Math.max(Date.parse(updated) || 0, 0), Date.now());

function addAll(database: Database, list: NewConversation[]): Added {
  const result: Added = { added: 0, extended: 0, skipped: 0, renamed: [] };
  const toIndex = new Map<number, string[]>();
  const tried = new Map<string, number>();
  const dated = list.map((conversation) => ({ conversation, time: timeOf(conversation) }));
  let recency = 0;
  for (const { conversation, time } of dated.sort((a, b) => a.time - b.time)) {
    const { uid, row, missing } = placeFor(database, conversation);
    if (row && missing.length === 0) {
      result.skipped++;
      continue;
    }
    recency = Math.max(recency + 1, recencyAt(time));
    while (rowWith(database, "recency", recency)) recency++;
    const name = row ? row.name : conversation.name && freeName(database, conversation.name, tried);
    if (row) {
      if (!toIndex.delete(row.recency)) takeFromIndex(database, row.recency);
      updateRow(database, { ...row, recency, updated: conversation.updated });
    } else if (name && conversation.name && name !== conversation.name) {
      result.renamed.push({ from: conversation.name, to: name });
    }
    const id = row?.id ?? insertRow(database, { ...conversation, uid, name: name || null, recency });
    insertMessages(database, id, missing);
    toIndex.set(recency, [name ?? "", (row ?? conversation).title, ...conversation.messages.map(({ text }) => text)]);
    result[row ? "extended" : "added"]++;
  }
  // FTS5 is far quicker with rising rowids and no other writes between them.
  for (const [key, texts] of toIndex) addToIndex(database, key, texts);
  return result;
}

/** Stores all of `list` or none. What is here already, going by `uid`, is not added again. */
export function addConversations(list: NewConversation[], machine: Machine, warn: Warn): Added {
  if (list.length === 0) return { added: 0, extended: 0, skipped: 0, renamed: [] };
  return writeStore(machine, warn, (database) => addAll(database, list));
}
