import { Database } from "bun:sqlite";
import { expect, test } from "vitest";
import { readRustDatabase } from "./rust-database.ts";

test.each([
  "CREATE VIEW Chats AS WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n) SELECT id FROM n",
  "CREATE TABLE chats(id, title AS (zeroblob(900000000)))",
  "CREATE VIRTUAL TABLE chats USING fts5(id)",
])("refuses to run the SQL of %s", (schema) => {
  const database = new Database();
  database.run(`CREATE TABLE messages(id, chat_id, role, content, created_at); ${schema}`);
  expect(() => [...readRustDatabase([database.serialize()], "chats.db", String)]).toThrow("are not plain tables");
});
