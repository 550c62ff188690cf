import { Database } from "bun:sqlite";
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { Import } from "../../../src/history/import.ts";
import { toJsonLine } from "../../../src/history/json-lines.ts";
import { allConversations } from "../../../src/history/read.ts";
import { openScratch, Spool } from "../../../src/history/scratch.ts";
import { redact } from "../../../src/input/masking/redact.ts";
import { damage, type Language, mutateJson, mutateText } from "../mutate.ts";
import type { Random } from "../random.ts";
import type { Target } from "../target.ts";

const TIME = "2025-01-02T03:04:05.000Z";
const TIMES = [TIME, "2025-01-02 03:04:05", "0000-01-01T00:00:00+23:59", "9999-12-31T23:59:59-23:59"];
const TEXT: Language = {
  samples: ["Q: what is ls\nA: It lists.\n```sh\nQ: ls\n```\nQ: and password=hunter22\nA: \n", "Q: a\nA: b\n"],
  tokens: ["\nQ: ", "\nA: ", "Q:", "A:", "\n```", "```sh\n", "`", "\n", "word ", "key=", "token: ", '"', "{", "/2"],
  longest: 512 * 1024,
};
const VALUE: Language = { ...TEXT, samples: [...TIMES, "user", "work", "12"], longest: 20_000 };
const CALL = { id: "1", name: "read" };
const REASONING = { type: "reasoning", text: "hm", signature: { api: "a", model: "m", data: { key: "s" } } };
const SQL_VALUES = [
  "NULL",
  "''",
  "0",
  "-1",
  "1.5",
  "1e999",
  "1e12",
  "-1e11",
  "9223372036854775807",
  "x'ff00'",
  "'system'",
];
const ENDLESS = "WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n) SELECT id FROM n";
const SCHEMA_CHANGES = [
  "DROP TABLE chats",
  "ALTER TABLE chats DROP COLUMN title",
  "ALTER TABLE messages DROP COLUMN role",
  "ALTER TABLE chats ADD COLUMN __proto__ DEFAULT 1",
  "ALTER TABLE chats ADD COLUMN large AS (zeroblob(900000000))",
  `DROP TABLE chats; CREATE VIEW chats AS ${ENDLESS}`,
];

function jsonLines(random: Random): Buffer {
  const line = (): string => {
    const time = random.oneIn(20) ? random.pick(TIMES) : TIME;
    const steps = [
      { role: "assistant", time, parts: [REASONING, { type: "tool_call", ...CALL, input: "{}" }] },
      { role: "tool", time, parts: [{ type: "tool_result", ...CALL, text: "r", isError: false, approved: true }] },
    ];
    const messages = [
      { role: "user", text: random.pick(["a", "b"]), time, images: [{ mediaType: "image/png", base64: "AAAA" }] },
      { role: "assistant", text: "c", time, provider: "p", model: "m", finish: "stop", usage: { input: 1, output: 2 } },
      { role: "assistant", text: "d", time, parts: [REASONING, { type: "text", text: "d" }], steps },
    ].slice(0, random.below(4));
    const labels = { uid: random.pick(["u", "u/2", "v"]), name: random.pick([null, "work"]), title: "t", system: null };
    const record = { format: "yo-history", version: 1, ...labels, created: time, updated: time, messages };
    return mutateJson(record, random, 60, () => mutateText(random, VALUE));
  };
  return Buffer.from(random.some(5, line).join("\n"));
}

function rustDatabase(random: Random): Buffer {
  using database = new Database();
  database.run(`PRAGMA page_size = 512; CREATE TABLE chats(id, title, created_at, updated_at, system_prompt, tags);
    CREATE TABLE messages(id, chat_id, role, content, created_at)`);
  const odd = (): string =>
    random.oneIn(2) ? random.pick(SQL_VALUES) : `CAST(x'${Buffer.from(mutateText(random, VALUE)).toHex()}' AS TEXT)`;
  const insert = (table: string, ...values: unknown[]): void => {
    database.run(`INSERT INTO ${table} VALUES (${values.map((value) => (random.oneIn(25) ? odd() : `'${value}'`))})`);
  };
  for (const id of [1, 2]) insert("chats", id, "New chat", TIME, TIME, "Be brief", "");
  for (const id of [1, 2, 3, 4]) insert("messages", id, random.size(3), random.pick(["user", "assistant"]), "hi", TIME);
  if (random.oneIn(50)) database.run(random.pick(SCHEMA_CHANGES));
  return database.serialize();
}

const rustText = (random: Random): Buffer =>
  Buffer.from(`Q: ${mutateText(random, TEXT)}`, random.pick(["utf8", "utf8", "latin1", "utf16le"] as const));

/** Imports into the history in `home`, and returns all that it then holds, as an export without ids. */
function importInto(home: string, bytes: Buffer): string[] {
  const machine = { env: { HOME: home }, platform: process.platform };
  using scratch = openScratch();
  const spool = new Spool(scratch, 0);
  spool.write(bytes);
  const job = new Import(scratch, machine, assert.fail);
  Array.from(
    job.check(
      { label: "input", spool, modified: new Date(TIME) },
      (text) => redact(text).text,
      () => {},
    ),
  );
  Array.from(job.store());
  return [...allConversations(machine, assert.fail)].map((each) => toJsonLine({ ...each, id: 0 })).sort();
}

export const target: Target = {
  generate(random) {
    const bytes = random.pick([jsonLines, rustDatabase, rustText])(random);
    return random.oneIn(5) ? damage(bytes, random) : bytes;
  },
  check(input, folder) {
    const [first, second] = [join(folder, "first"), join(folder, "second")];
    for (const home of [first, second]) rmSync(home, { recursive: true, force: true });
    const exported = importInto(first, input).join("");
    try {
      assert(importInto(first, input).join("") === exported, "a second import changed the history");
      assert(importInto(second, Buffer.from(exported)).join("") === exported, "export then import changed it");
    } catch (error) {
      // Here even a YoError is a fault: what was accepted once must be accepted again.
      throw new Error(String(error));
    }
  },
};
