import { rmSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { conversationOf, storeIn } from "../../tests/support/history.ts";
import { holdDatabase } from "../../tests/support/hold-database.ts";

// The index stores only what a term does not share with the one before it, so the search is for the word's end.
const SECRET = "zqxjhunterseven";
const TRACE = "hunterseven";

async function heldStoreWithSecret() {
  const store = storeIn();
  store.add(Array.from({ length: 300 }, (_, number) => conversationOf(`u${number}`, [`kept ${number}`, "ok"])));
  const id = store.record(`${SECRET} question`, `${SECRET} `.repeat(2000), { name: SECRET, system: SECRET });
  // Reading copies the log into the file, so that the text ends up in both.
  store.list();
  await holdDatabase(store.file, "SELECT count(*) FROM messages");
  for (let number = 0; number < 40; number++) {
    store.record(`kept too ${number}`);
    store.record(`${SECRET}${number}`, SECRET, { id, replacesLast: number % 3 === 1 });
  }
  expect(store.filesWith(TRACE)).toEqual(expect.arrayContaining(["history.db", "history.db-wal"]));
  return store;
}

test("delete leaves the text in no file while another process has the database open", async () => {
  const store = await heldStoreWithSecret();
  expect(store.delete(SECRET)).toMatchObject({ id: 301 });
  expect(store.filesWith(TRACE)).toEqual([]);
  expect(store.search("kept", 1000)).toHaveLength(340);
});

test("clear leaves the text in no file while another process has the database open", async () => {
  const store = await heldStoreWithSecret();
  expect(store.clear()).toBe(341);
  expect([store.filesWith(TRACE), store.filesWith("kept")]).toEqual([[], []]);
  store.record("fresh");
  expect(store.search("fresh")).toHaveLength(1);
});

test("delete leaves no trace, however the index happens to be merged", () => {
  const store = storeIn();
  for (let others = 0; others < 18; others++) {
    const id = store.record(SECRET);
    for (let number = 0; number < others; number++) store.record("kept");
    store.delete(String(id));
    expect(store.filesWith(TRACE)).toEqual([]);
  }
});

test("text that is only in the log leaves the disk on a delete, and on a retry", () => {
  const store = storeIn();
  store.record("kept");
  const id = store.record(SECRET);
  expect(store.filesWith(TRACE)).toEqual(["history.db-wal"]);
  store.delete(String(id));
  expect(store.filesWith(TRACE)).toEqual([]);
  store.record("asked", "better", { id: store.record("asked", `Not ${SECRET}!`), replacesLast: true });
  expect(store.filesWith(`Not ${SECRET}!`)).toEqual([]);
});

test("clear removes the log of a database that was removed by hand", () => {
  const store = storeIn();
  store.record("a");
  store.record(SECRET);
  rmSync(store.file);
  store.clear();
  expect(store.filesWith(TRACE)).toEqual([]);
});

test("delete says that a database set aside may hold the text", () => {
  const store = storeIn();
  store.record("a");
  writeFileSync(store.file, SECRET);
  store.delete(String(store.record("b")));
  expect(store.warnings.at(-1)).toContain("may still hold");
});

test("a reader that keeps the old text alive is reported, and the text goes once it has left", async () => {
  const store = storeIn();
  store.record(SECRET);
  const reader = await holdDatabase(store.file, "BEGIN; SELECT count(*) FROM messages");
  expect(() => store.delete("1")).toThrow(/Deleted, but traces.*reading/);
  await reader.kill();
  expect(store.list()).toEqual([]);
  expect(store.filesWith(TRACE)).toEqual([]);
});

test("clear removes databases that were set aside, and one that is damaged now", () => {
  const store = storeIn();
  store.record("a");
  writeFileSync(store.file, SECRET);
  store.record("b");
  writeFileSync(store.file, SECRET);
  expect(store.filesWith(TRACE)).toHaveLength(2);
  store.clear();
  expect(store.filesWith(TRACE)).toEqual([]);
});
