import fc from "fast-check";
import { expect, test } from "vitest";
import { conversationOf, storeIn } from "../../tests/support/history.ts";

const QUESTIONS = {
  cpp: "Is C++17 hard",
  c: "Write c code for 1 + 1",
  sharp: "Learn C#",
  gyp: "Why node-gyp fails",
  apart: "Run gyp under node - how",
  quote: "It's odd",
  double: 'Say "hi"',
  and: "Salt and pepper",
  android: "Android containers",
  star: "Remove *.txt",
  chinese: "如何删除文件夹",
  shuffled: "件文",
  mixed: "用docker部署",
  korean: "파일을 삭제",
  accent: "Un CAFÉ à İzmir",
  russian: "Удалить ФАЙЛ 😀",
};

test.each([
  ["c++", "cpp"],
  ["c#", "sharp"],
  ["c", "sharp c cpp"],
  ["node-gyp", "gyp"],
  ["gyp node", "apart gyp"],
  ["'", "quote"],
  ['"', "double"],
  ["AND", "and"],
  ["salt OR android", ""],
  ["NEAR(salt", ""],
  ["terms:salt", ""],
  ["*", "star"],
  ["%", ""],
  ["container", "android"],
  ["文件", "chinese"],
  ["删", "chinese"],
  ["docker", "mixed"],
  ["파일", "korean"],
  ["cafe izmir", "accent"],
  ["cafe\u0301", "accent"],
  ["файл", "russian"],
  ["😀", "russian"],
  [" ", ""],
])("%j finds %j", (words, expected) => {
  const store = storeIn();
  store.add(Object.entries(QUESTIONS).map(([uid, question]) => conversationOf(uid, [question, "ok"])));
  const found = store.search(words).map(({ id }) => Object.keys(QUESTIONS)[id - 1]);
  expect(found.join(" ")).toBe(expected);
});

test("any text is found by itself", () => {
  const store = storeIn();
  const text = fc.oneof(fc.string(), fc.string({ unit: "binary" }), fc.string({ unit: "grapheme" }));
  fc.assert(
    fc.property(text, (question) => {
      fc.pre(/\S/.test(question));
      const id = store.record(question);
      expect(store.search(question, 1)).toMatchObject([{ id }]);
    }),
    { numRuns: 40 },
  );
});

test("words may be in different exchanges, and the conversation updated last comes first", () => {
  const store = storeIn();
  const id = store.record("tar flags");
  const other = store.record("tar or zip");
  store.record("more", "use gzip", { id });
  expect(store.search("tar")).toMatchObject([{ id }, { id: other }]);
  expect(store.search("tar", 1)).toMatchObject([{ id }]);
  expect(store.search("gzip flags")).toMatchObject([{ id, snippet: "use gzip" }]);
});

test("a word in the middle of a huge attachment is found, with one line around it", () => {
  const store = storeIn();
  const filler = "some log line\n".repeat(500_000);
  const id = store.record(`${filler}needle\n${filler}`);
  store.record("again", "ok", { id });
  expect(store.search("needle again")).toMatchObject([
    { id, snippet: expect.stringMatching(/^….{20,40}needle.{70,90}…$/) },
  ]);
  expect(store.search("absent")).toEqual([]);
});

test.each([3, 300])("the start of a word finds all of its %i endings, and no neighbour", (count) => {
  const store = storeIn();
  const words = ["cond", "conf", "confя", ...Array.from({ length: count }, (_, at) => `conf${at}`), "cong"];
  store.add(words.map((word) => conversationOf(word, [word, "ok"])));
  const found = store.search("conf", 1000).map(({ title }) => title);
  expect(found.sort()).toEqual(words.slice(1, -1).sort());
});

test("a search of hundreds of words is no fault", () => {
  const store = storeIn();
  const text = Array.from({ length: 600 }, (_, at) => `word${at}`).join(" ");
  const id = store.record(text);
  expect(store.search(text)).toMatchObject([{ id }]);
});
