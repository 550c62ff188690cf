import { Database } from "bun:sqlite";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { storeIn } from "./support/history.ts";
import { holdDatabase } from "./support/hold-database.ts";
import { DEFAULT_REPLY, gate, mockProvider } from "./support/mock-provider.ts";
import { sandbox, testWith } from "./support/yo.ts";

const QUESTIONS = Array.from({ length: 24 }, (_, number) => `name river ${number + 10}`);
const ANSWERED = { code: 0, stdout: `${DEFAULT_REPLY}\n` };

async function user() {
  const mock = await mockProvider();
  const yo = sandbox({ config: mock.config("openai-chat") });
  return { mock, yo, store: storeIn(yo.home) };
}

/** Holds every answer back until all have been asked for, so that the processes reach the store together. */
async function askAllAtOnce({ mock, yo }) {
  const held = gate();
  mock.reply(...QUESTIONS.map(() => ({ hold: held })));
  const runs = QUESTIONS.map((question) => yo.run([question]));
  await expect.poll(() => mock.requests.length, { timeout: 25_000 }).toBe(QUESTIONS.length);
  held.release();
  return Promise.all(runs);
}

const titlesIn = (store) =>
  store
    .list()
    .map(({ title }) => title)
    .sort();

test("24 processes at once on an empty home are all stored", async () => {
  const { store, ...rest } = await user();
  expect(await askAllAtOnce(rest)).toMatchObject(QUESTIONS.map(() => ({ ...ANSWERED, stderr: "" })));
  expect(titlesIn(store)).toEqual(QUESTIONS);
});

test("24 processes that find the database damaged set it aside once, and are all stored", async () => {
  const { store, ...rest } = await user();
  store.record("earlier");
  const damaged = readFileSync(store.file).fill(0xff, 4096);
  writeFileSync(store.file, damaged);
  const runs = await askAllAtOnce(rest);
  expect(runs.map(({ stderr }) => stderr).filter(Boolean)).toEqual([expect.stringContaining("damaged")]);
  expect(store.setAside().map((name) => readFileSync(join(store.folder, name)).equals(damaged))).toEqual([true]);
  expect(titlesIn(store)).toEqual(QUESTIONS);
});

test("a kill in mid-write loses no earlier exchange", async () => {
  const { yo, store } = await user();
  store.record("earlier");
  const { child, done } = yo.start(["name a river"], { stdin: "a line of a log\n".repeat(900_000) });
  const logSize = () => statSync(`${store.file}-wal`, { throwIfNoEntry: false })?.size ?? 0;
  while (child.exitCode === null && logSize() < 100_000) await Bun.sleep(1);
  child.kill("SIGKILL");
  expect((await done).signal).toBe("SIGKILL");
  expect(await yo.run(["name a lake"])).toMatchObject({ ...ANSWERED, stderr: "" });
  expect(titlesIn(store)).toEqual(expect.arrayContaining(["earlier", "name a lake"]));
  expect(store.all().every(({ messages }) => messages.length === 2)).toBe(true);
  using database = new Database(store.file);
  expect(database.query("PRAGMA integrity_check").values()).toEqual([["ok"]]);
});

test("a locked store costs a notice, not the answer", async () => {
  const { yo, store } = await user();
  store.record("earlier");
  await holdDatabase(store.file, "BEGIN IMMEDIATE");
  expect(await yo.run(["name a river"])).toMatchObject({ ...ANSWERED, stderr: expect.stringContaining("locked") });
});

testWith("bash")("a store that cannot grow costs a notice, not the answer or an earlier exchange", async () => {
  const { yo, store } = await user();
  store.record("first");
  store.record("earlier");
  const result = await yo.shell("ulimit -f 1; yo name a river");
  expect(result).toMatchObject({ ...ANSWERED, stderr: expect.stringContaining("disk is full") });
  expect(await yo.shell("ulimit -f 1; yo history")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("earlier"),
  });
  expect([titlesIn(store), store.setAside()]).toEqual([["earlier", "first"], []]);
});

test("a newer yo's store costs a notice, and is left as it was", async () => {
  const { yo, store } = await user();
  store.record("earlier");
  const database = new Database(store.file);
  database.run("PRAGMA user_version = 999");
  database.close();
  const before = readFileSync(store.file, "hex");
  expect(await yo.run(["name a river"])).toMatchObject({ ...ANSWERED, stderr: expect.stringContaining("newer yo") });
  expect(readFileSync(store.file, "hex")).toBe(before);
});
