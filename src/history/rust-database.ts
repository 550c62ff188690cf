// The Rust program's chats.db.
import { Database } from "bun:sqlite";
import { appendFileSync, copyFileSync, existsSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf, YoError } from "../system/errors.ts";
import type { JsonRecord } from "../system/json.ts";
import { badImport, type Mask, readTime, uidOf } from "./imported.ts";
import { titleOf } from "./title.ts";
import type { MessageRecord, NewConversation } from "./types.ts";

/** The titles that the program gives a chat which its user did not name. */
const STOCK_TITLE = /^New (?:terminal )?chat$/i;
const NOT_OURS = "It is damaged, or is not the chats.db of the Rust program.";
/** A view, a virtual table or a generated column runs the file's own SQL when read, which need never end. */
const COMPUTED = `SELECT 1 FROM pragma_table_list AS list WHERE lower(list.name) IN ('chats', 'messages')
  AND (list.type <> 'table' OR EXISTS (SELECT 1 FROM pragma_table_xinfo(list.name) WHERE hidden))`;

export const isDatabase = (bytes: Buffer): boolean => bytes.toString("latin1", 0, 16) === "SQLite format 3\0";

/** Reads a copy, because SQLite makes files beside a database even to read it. Recent rows may be in its log alone. */
function* readChats(blocks: Iterable<Buffer>, label: string, path?: string): Generator<[JsonRecord, JsonRecord[]]> {
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), "yo-import-"));
    const copy = join(folder, "chats.db");
    for (const block of blocks) appendFileSync(copy, block);
    for (const suffix of ["-wal", "-journal"]) {
      const side = path && realpathSync(path) + suffix;
      if (side && existsSync(side)) copyFileSync(side, copy + suffix);
    }
    using database = new Database(copy);
    if (database.query(COMPUTED).get()) throw badImport(label, "its chats or messages are not plain tables", NOT_OURS);
    type Key = string | number | null;
    using chat = database.prepare<JsonRecord, [Key]>("SELECT * FROM chats WHERE id IS ? ORDER BY id");
    using messages = database.prepare<JsonRecord, [Key]>(
      "SELECT id, chat_id, role, CAST(content AS TEXT) AS text, created_at FROM messages WHERE chat_id IS ? ORDER BY id",
    );
    database.run(`CREATE INDEX IF NOT EXISTS yo_import_chats ON chats (id);
      CREATE INDEX IF NOT EXISTS yo_import_messages ON messages (chat_id, id)`);
    using ids = database.prepare<{ id: Key }, []>(
      "SELECT chat_id AS id FROM messages GROUP BY chat_id ORDER BY min(messages.id)",
    );
    for (const { id } of ids.iterate()) yield [chat.all(id).at(-1) ?? { id }, messages.all(id)];
  } catch (error) {
    if (error instanceof YoError) throw error;
    if (error instanceof Error && error.name === "SQLiteError") throw badImport(label, error.message, NOT_OURS);
    throw new YoError("disk", `Could not copy ${label}: ${messageOf(error)}`, `Check that ${tmpdir()} has space.`);
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

const textOf = (value: unknown): string => String(value ?? "");

function timeOf(value: unknown, where: string): string | undefined {
  if (value === null || value === undefined || value === "") return undefined;
  const time = readTime(typeof value === "number" ? new Date(value * 1000).toJSON() : value);
  if (!time) throw badImport(where, `"${value}" is not a time`);
  return time;
}

function readChat(chat: JsonRecord, rows: JsonRecord[], label: string, mask: Mask): NewConversation {
  const where = `${label}, chat ${chat.id}`;
  const created = timeOf(chat.created_at, where) ?? readTime(rows[0]?.created_at) ?? new Date(0).toISOString();
  const prompts = new Set([mask(textOf(chat.system_prompt))]);
  const messages: MessageRecord[] = [];
  // Early versions never changed `updated_at`.
  let updated = timeOf(chat.updated_at, where) ?? created;
  for (const row of rows) {
    const [role, text] = [textOf(row.role).toLowerCase(), mask(textOf(row.text))];
    const time = timeOf(row.created_at, `${label}, message ${row.id}`) ?? messages.at(-1)?.time ?? created;
    if (time > updated) updated = time;
    // A request that failed left an empty answer.
    if (!text.trim()) continue;
    if (role === "system") prompts.add(text);
    else if (role === "user" || role === "assistant") messages.push({ role, text, time });
    else messages.push({ role: "user", text: `[${role || "unknown"}]\n${text}`, time });
  }
  const given = mask(textOf(chat.title).trim());
  const title = given && !STOCK_TITLE.test(given) ? given : titleOf(messages[0]?.text ?? "");
  const system = [...prompts].filter(Boolean).join("\n\n") || null;
  return { uid: uidOf("chats.db", chat.id, created), name: null, title, system, created, updated, messages };
}

/** Chats without a message are left out. Messages whose chat is gone still make a conversation. */
export function* readRustDatabase(
  blocks: Iterable<Buffer>,
  label: string,
  mask: Mask,
  path?: string,
): Generator<NewConversation> {
  for (const [chat, rows] of readChats(blocks, label, path)) {
    const conversation = readChat(chat, rows, label, mask);
    if (conversation.messages.length > 0) yield conversation;
  }
}
