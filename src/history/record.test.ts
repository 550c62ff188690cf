import { readdirSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { storeIn, TIME } from "../../tests/support/history.ts";
import { textMessage, textOf } from "../message.ts";
import { conversationRefs } from "./read.ts";

const texts = (conversation) => conversation.messages.map(textOf);

test("an exchange comes back as it was stored", () => {
  const store = storeIn();
  const images = [{ type: "image", mediaType: "image/png", base64: "AAAA" }];
  const question = { ...textMessage("user", "\n a\0b  '; DROP TABLE messages; 日本😀\r\nmore", images), time: TIME };
  const details = { provider: "p", model: "m", usage: { input: 0, output: 2 }, finish: "interrupted" };
  const answer = { ...textMessage("assistant", "\ufeff007"), time: TIME, ...details };
  const id = store.record("", "", { messages: [question, answer], name: "work", system: "Be brief" });
  expect(store.find()).toMatchObject({ id, name: "work", system: "Be brief", messages: [question, answer] });
  expect(store.list()).toMatchObject([
    { id, title: "a\0b '; DROP TABLE messages; 日本😀", exchanges: 1, provider: "p", model: "m" },
  ]);
});

test("reading and deleting create nothing", () => {
  const store = storeIn();
  expect([store.find(), store.find("1"), store.delete("1"), store.clear()]).toEqual([
    undefined,
    undefined,
    undefined,
    0,
  ]);
  expect([store.list(), store.all(), store.search("a"), conversationRefs("", store.machine)]).toEqual([[], [], [], []]);
  expect(readdirSync(store.home)).toEqual([]);
});

test("a conversation is continued by id or name, keeps its system prompt, and becomes the latest", () => {
  const store = storeIn();
  const id = store.record("a", "1", { name: "work", system: "Be brief" });
  store.record("other", "x", { name: "play" });
  expect([store.record("b", "2", { id }), store.record("c", "3", { name: "work" })]).toEqual([id, id]);
  expect(store.find()).toMatchObject({ id, title: "a", system: "Be brief" });
  expect(texts(store.find("work"))).toEqual(["a", "1", "b", "2", "c", "3"]);
  expect(conversationRefs("w", store.machine).map(({ ref }) => ref)).toEqual(["work", "play"]);
});

test("a retry takes the place of the last exchange alone", () => {
  const store = storeIn();
  const id = store.record("a", "1");
  store.record("b", "wrong", { id });
  store.record("b", "right", { id, replacesLast: true });
  expect(texts(store.find())).toEqual(["a", "1", "b", "right"]);
  expect(store.search("wrong")).toEqual([]);
});

test("an id is never used again", () => {
  const store = storeIn();
  store.delete(String(store.record("a")));
  expect(store.record("b", "ok", { id: 1 })).toBe(2);
  store.clear();
  expect(store.record("c")).toBe(3);
});

test("the last exchange is the latest after the clock is set back", () => {
  const store = storeIn();
  store.record("first");
  vi.setSystemTime(new Date(2001, 0));
  onTestFinished(() => void vi.useRealTimers());
  store.record("second");
  expect(store.find().title).toBe("second");
});
