import { Database } from "bun:sqlite";
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { storeIn } from "../../tests/support/history.ts";
import { holdDatabase } from "../../tests/support/hold-database.ts";
import { conversationRefs } from "./read.ts";

const modeOf = (path) => statSync(path).mode & 0o777;

test("the folder and every file are private, the log and its index included", async () => {
  const store = storeIn();
  mkdirSync(store.folder, { recursive: true, mode: 0o755 });
  store.record("a");
  await holdDatabase(store.file, "SELECT count(*) FROM messages");
  store.record("b");
  expect(modeOf(store.folder)).toBe(0o700);
  expect(["", "-wal", "-shm", ".lock"].map((end) => modeOf(store.file + end))).toEqual([0o600, 0o600, 0o600, 0o600]);
});

test("exchanges gather in a log that stays small", () => {
  const store = storeIn();
  const sizes = Array.from({ length: 60 }, (_, number) => {
    store.record(`question ${number}`, number === 30 ? "long ".repeat(200_000) : "ok");
    return statSync(`${store.file}-wal`, { throwIfNoEntry: false })?.size ?? 0;
  });
  expect(Math.max(...sizes)).toBeLessThanOrEqual(512 * 1024);
  expect(sizes.filter((size) => size === 0).length).toBeLessThan(10);
  expect(store.list()).toHaveLength(60);
});

test("completion sees what is in the log, and changes no file", () => {
  const store = storeIn();
  store.record("a");
  store.record("b", "ok", { name: "work" });
  const contents = () => readdirSync(store.folder).map((name) => readFileSync(join(store.folder, name), "hex"));
  const before = contents();
  expect(conversationRefs("w", store.machine)).toEqual([{ ref: "work", title: "b" }]);
  expect(contents()).toEqual(before);
});

test("a log that a power cut tore costs only its last exchange", () => {
  const store = storeIn();
  for (const question of ["a", "b", "c"]) store.record(question);
  writeFileSync(`${store.file}-wal`, readFileSync(`${store.file}-wal`).subarray(0, -5000));
  store.record("d");
  expect([store.list().map(({ title }) => title), store.warnings]).toEqual([["d", "b", "a"], []]);
});

test.each([1, 2, 5, 20])("a backup from %i exchanges ago is restored beside a newer log", async (count) => {
  const store = storeIn();
  store.record("backed up");
  const backup = readFileSync(store.file);
  for (let number = 0; number < count; number++) store.record("later", "words ".repeat(400));
  store.list();
  store.record("only in the log");
  // File times move in steps of a few milliseconds.
  await Bun.sleep(20);
  writeFileSync(store.file, backup);
  store.record("new");
  const titles = store.all().map(({ title }) => title);
  expect([titles[0], titles.at(-1), store.setAside()]).toEqual(["backed up", "new", []]);
  using database = new Database(store.file);
  expect(database.query("PRAGMA integrity_check").values()).toEqual([["ok"]]);
  // The log is used only if it makes a sound database with the file. Otherwise it is kept, with a warning.
  expect(store.filesWith("only in the log")).toEqual(
    store.warnings.map((text) => basename(text)).concat(titles.includes("only in the log") ? "history.db" : []),
  );
});

test("after a search, everything is in the one file", () => {
  const store = storeIn();
  store.record("a");
  store.record("b");
  store.search("a");
  conversationRefs("", store.machine);
  expect(readdirSync(store.folder).sort()).toEqual(["history.db", "history.db.lock"]);
});

test("a locked store refuses a write and can still be read", async () => {
  const store = storeIn();
  store.record("a");
  await holdDatabase(store.file, "BEGIN IMMEDIATE");
  expect(() => store.record("b")).toThrow(/locked by another program/);
  expect(store.list()).toHaveLength(1);
});

test.each([
  ["other bytes", () => Buffer.from("not a database\n".repeat(500))],
  ["one byte", () => Buffer.from("\n")],
  ["half a file", (bytes) => bytes.subarray(0, bytes.length / 2)],
  ["overwritten pages", (bytes) => bytes.fill(0xff, 4096)],
  ["another program's database", () => databaseOf("CREATE TABLE notes (text)")],
])("%s is set aside unchanged", (_, damage) => {
  const store = storeIn();
  store.record("a");
  const damaged = damage(readFileSync(store.file));
  writeFileSync(store.file, damaged);
  store.record("b");
  const [name] = store.setAside();
  expect(readFileSync(join(store.folder, name)).equals(damaged)).toBe(true);
  expect(store.warnings).toEqual([expect.stringContaining(name)]);
  expect(store.list()).toMatchObject([{ title: "b" }]);
});

function databaseOf(sql) {
  using database = new Database(":memory:");
  database.run(sql);
  return database.serialize();
}

test.each([
  ["emptied", () => ""],
  ["overwritten", (bytes) => bytes.fill(0xff)],
])("the log of a database that was %s is set aside with it", async (_, damage) => {
  const store = storeIn();
  store.record("a");
  const holder = await holdDatabase(store.file, "SELECT count(*) FROM messages");
  store.record("only in the log");
  await holder.kill();
  writeFileSync(store.file, damage(readFileSync(store.file)));
  store.record("b");
  expect(store.filesWith("only in the log")).toEqual([`${store.setAside()[0]}-wal`]);
});

test.each(["file", "log"])("a newer yo's database is left untouched, with its version in the %s", async (place) => {
  const store = storeIn();
  store.record("a");
  const checkpoint = place === "file" ? "PRAGMA wal_checkpoint(TRUNCATE);" : "";
  await (await holdDatabase(store.file, `PRAGMA user_version = 999; ${checkpoint}`)).kill();
  const contents = () => (place === "file" ? [""] : ["", "-wal"]).map((end) => readFileSync(store.file + end, "hex"));
  const before = contents();
  for (const use of [() => store.record("b"), store.find, store.all, () => store.delete("1"), store.clear]) {
    expect(use).toThrow(/newer yo/);
  }
  expect(contents()).toEqual(before);
  expect(store.setAside()).toEqual([]);
});
