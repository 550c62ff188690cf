import type { Database } from "bun:sqlite";

/** Only ever add to the end: a database's `user_version` is the number of these that it has had. */
const MIGRATIONS: { name: string; sql: string }[] = [
  {
    name: "conversations, messages and their search index",
    sql: `
      CREATE TABLE conversations (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        uid TEXT NOT NULL UNIQUE,
        name TEXT UNIQUE,
        -- Grows with the time of the last update. It is also the rowid in search, which so yields the newest first.
        recency INTEGER NOT NULL UNIQUE,
        title TEXT NOT NULL,
        created TEXT NOT NULL,
        updated TEXT NOT NULL,
        system TEXT
      );
      -- The large columns come last, so that reading the others does not walk over them.
      CREATE TABLE messages (
        id INTEGER PRIMARY KEY,
        conversation INTEGER NOT NULL,
        role TEXT NOT NULL,
        time TEXT NOT NULL,
        provider TEXT,
        model TEXT,
        input_tokens INTEGER,
        output_tokens INTEGER,
        finish TEXT,
        text TEXT NOT NULL,
        images TEXT
      );
      CREATE INDEX messages_by_conversation ON messages (conversation);
      CREATE VIRTUAL TABLE search USING fts5 (terms, tokenize = 'ascii', detail = none, columnsize = 0);`,
  },
];

export const LATEST_VERSION: number = MIGRATIONS.length;

/**
 * Adds the column for parts and steps when a message first needs it, which rewrites no row. It takes no new version,
 * because an older yo can ignore it: after a rollback that yo still reads and adds to the history, and deleting a
 * message there deletes its parts too. Call inside a write transaction.
 */
export function addPartsColumn(database: Database): void {
  const exists = database.query("SELECT 1 FROM pragma_table_info('messages') WHERE name = 'parts'").get();
  if (!exists) database.run("ALTER TABLE messages ADD COLUMN parts TEXT");
}

export function versionOf(database: Database): number {
  return database.query<{ user_version: number }, []>("PRAGMA user_version").get()?.user_version ?? 0;
}

/** Has tables, yet no migration made them. One statement, as another process may be migrating. */
export function isForeign(database: Database): boolean {
  return database.query("SELECT 1 FROM sqlite_master, pragma_user_version WHERE user_version < 1").get() !== null;
}

/** Call inside a write transaction, so that one process of many applies each step. */
export function migrate(database: Database): void {
  const version = versionOf(database);
  for (const [index, { sql }] of MIGRATIONS.entries()) {
    if (index >= version) database.run(`${sql} PRAGMA user_version = ${index + 1};`);
  }
}
