import type { Database } from "bun:sqlite";
import type { Finish } from "../message.ts";
import { asRecord, parseJson } from "../system/json.ts";
import { addPartsColumn } from "./migrations.ts";
import type { ConversationRecord, ConversationSummary, MessageRecord } from "./types.ts";

export type ConversationRow = Omit<ConversationRecord, "messages"> & { recency: number };

interface MessageRow {
  role: MessageRecord["role"];
  time: string;
  provider: string | null;
  model: string | null;
  input_tokens: number | null;
  output_tokens: number | null;
  finish: Finish | null;
  text: string;
  images: string | null;
  /** JSON of `{ parts, steps }`. The column is missing until a message needs it. */
  parts?: string | null;
}

/** Recency counts in microseconds, which leaves room between conversations of the same moment. */
export const recencyAt = (milliseconds: number): number => milliseconds * 1000;

export function rowWith(
  database: Database,
  column: "id" | "name" | "uid" | "recency",
  value: string | number | undefined,
): ConversationRow | undefined {
  if (value === undefined) return undefined;
  const sql = `SELECT * FROM conversations WHERE ${column} = ?`;
  return database.query<ConversationRow, [string | number]>(sql).get(value) ?? undefined;
}

export function rowCalled(database: Database, ref: string): ConversationRow | undefined {
  return rowWith(database, "id", /^\d+$/.test(ref) ? Number(ref) : undefined) ?? rowWith(database, "name", ref);
}

export function newestRows(database: Database, limit: number): ConversationRow[] {
  const sql = "SELECT * FROM conversations ORDER BY recency DESC LIMIT ?";
  return database.query<ConversationRow, [number]>(sql).all(Math.min(limit, 2 ** 31 - 1));
}

export function insertRow(database: Database, row: Omit<ConversationRow, "id">): number {
  const { lastInsertRowid } = database
    .query("INSERT INTO conversations (uid, name, recency, title, created, updated, system) VALUES (?,?,?,?,?,?,?)")
    .run(row.uid, row.name, row.recency, row.title, row.created, row.updated, row.system);
  return Number(lastInsertRowid);
}

export function updateRow(database: Database, row: ConversationRow): void {
  database
    .query("UPDATE conversations SET recency = ?, title = ?, updated = ?, system = ? WHERE id = ?")
    .run(row.recency, row.title, row.updated, row.system, row.id);
}

export function insertMessages(database: Database, conversation: number, messages: MessageRecord[]): void {
  const insert = database.query(
    `INSERT INTO messages (conversation, role, time, provider, model, input_tokens, output_tokens, finish, text, images)
     VALUES (?,?,?,?,?,?,?,?,?,?)`,
  );
  for (const { role, time, provider, model, usage, finish, text, images, parts, steps } of messages) {
    const details = [provider, model, usage?.input, usage?.output, finish].map((value) => value ?? null);
    const pictures = images?.length ? JSON.stringify(images) : null;
    const { lastInsertRowid } = insert.run(conversation, role, time, ...details, text.toWellFormed(), pictures);
    if (!parts && !steps) continue;
    addPartsColumn(database);
    database.query("UPDATE messages SET parts = ? WHERE id = ?").run(JSON.stringify({ parts, steps }), lastInsertRowid);
  }
}

function asMessage(row: MessageRow): MessageRecord {
  const message: MessageRecord = { role: row.role, text: row.text, time: row.time };
  const images = row.images && parseJson(row.images);
  if (Array.isArray(images)) message.images = images;
  if (row.provider !== null) message.provider = row.provider;
  if (row.model !== null) message.model = row.model;
  if (row.input_tokens !== null) message.usage = { input: row.input_tokens, output: row.output_tokens ?? 0 };
  else if (row.provider !== null) message.usage = null;
  if (row.finish !== null) message.finish = row.finish;
  const { parts, steps } = asRecord(row.parts && parseJson(row.parts));
  if (Array.isArray(parts)) message.parts = parts;
  if (Array.isArray(steps)) message.steps = steps;
  return message;
}

export function asConversation(database: Database, { recency: _, ...row }: ConversationRow): ConversationRecord {
  const sql = "SELECT * FROM messages WHERE conversation = ? ORDER BY id";
  return { ...row, messages: database.query<MessageRow, [number]>(sql).all(row.id).map(asMessage) };
}

export function textsOf(database: Database, conversation: number): string[] {
  const sql = "SELECT text FROM messages WHERE conversation = ? ORDER BY id";
  const rows = database.query<{ text: string }, [number]>(sql).all(conversation);
  return rows.map(({ text }) => text);
}

export function asSummary(database: Database, row: ConversationRow): ConversationSummary {
  const { id, name, title, created, updated } = row;
  const sql = "SELECT role, provider, model FROM messages WHERE conversation = ? ORDER BY id";
  const messages = database.query<Pick<MessageRow, "role" | "provider" | "model">, [number]>(sql).all(id);
  const { provider = null, model = null } = messages.findLast(({ role }) => role === "assistant") ?? {};
  const exchanges = messages.filter(({ role }) => role === "user").length;
  return { id, name, title, created, updated, exchanges, provider, model };
}
