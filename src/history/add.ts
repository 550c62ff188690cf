import type { Database } from "bun:sqlite";
import type { Machine } from "../system/paths.ts";
import { placeFor } from "./branches.ts";
import { type Warn, writeStore } from "./database.ts";
import { insertMessages, insertRow, recencyAt, rowWith, updateRow } from "./rows.ts";
import { openScratch } from "./scratch.ts";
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

/** Where the search for a free recency and for each free name has got to. */
interface Reached {
  recency: number;
  tried: Map<string, number>;
}

/** `tried` holds the number that each name has reached, so that many of one name do not each count from the start. */
function freeName(database: Database, wanted: string, tried: Map<string, number>): string {
  for (let number = tried.get(wanted) ?? 1; ; number++) {
    const name = number === 1 ? wanted : `${wanted}-${number}`;
    if (number > 1) tried.set(wanted, number);
    if (!rowWith(database, "name", name)) return name;
  }
}

/** A date in the future would keep a conversation at the top of the list. */
export const timeOf = ({ updated }: NewConversation): number =>
  Math.min(Math.max(Date.parse(updated) || 0, 0), Date.now());

function addAll(database: Database, scratch: Database, list: NewConversation[], reached: Reached): Added {
  const result: Added = { added: 0, extended: 0, skipped: 0, renamed: [] };
  const toIndex = new Map<number, string[]>();
  const { tried } = reached;
  let { recency } = reached;
  for (const conversation of list) {
    const next = Math.max(recency + 1, recencyAt(timeOf(conversation)));
    const { uid, row, missing } = placeFor(database, scratch, conversation);
    if (row && missing.length === 0) {
      if (row.recency === next) recency = next;
      result.skipped++;
      continue;
    }
    recency = next;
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
  reached.recency = recency;
  return result;
}

/** Stores conversations, which must come oldest first. What is here already, going by `uid`, is not added again. */
export class Adder {
  readonly result: Added = { added: 0, extended: 0, skipped: 0, renamed: [] };
  private readonly reached: Reached = { recency: 0, tried: new Map() };

  constructor(
    private readonly scratch: Database,
    private readonly machine: Machine,
    private readonly warn: Warn,
  ) {}

  /** Stores all of `list` or none. */
  add(list: NewConversation[]): void {
    if (list.length === 0) return;
    const batch = writeStore(this.machine, this.warn, (database) => addAll(database, this.scratch, list, this.reached));
    for (const count of ["added", "extended", "skipped"] as const) this.result[count] += batch[count];
    for (const each of batch.renamed) this.result.renamed.push(each);
  }
}

/** Stores all of `list` or none, in any order. */
export function addConversations(list: NewConversation[], machine: Machine, warn: Warn): Added {
  using scratch = openScratch();
  const adder = new Adder(scratch, machine, warn);
  adder.add(list.toSorted((a, b) => timeOf(a) - timeOf(b)));
  return adder.result;
}
