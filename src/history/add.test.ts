import { expect, test } from "vitest";
import { conversationOf, storeIn } from "../../tests/support/history.ts";

test("importing twice, or a store into itself, adds nothing", () => {
  const store = storeIn();
  store.record("mine", "ok", { name: "work" });
  const list = Array.from({ length: 1200 }, (_, number) => conversationOf(`u${number}`, ["same", "text"]));
  expect(store.add(list)).toMatchObject({ added: 1200, skipped: 0 });
  expect(store.add(list)).toMatchObject({ added: 0, skipped: 1200 });
  expect(store.add(store.all())).toEqual({ added: 0, extended: 0, skipped: 1201, renamed: [] });
});

test("imported conversations take their place by date", () => {
  const store = storeIn();
  store.record("tar today");
  const dated = (year) => conversationOf(year, [`tar ${year}`, "ok"], { updated: `${year}-01-01T00:00:00.000Z` });
  store.add([dated("2021"), dated("2019")]);
  store.add([dated("2020")]);
  const titles = ["tar today", "tar 2021", "tar 2020", "tar 2019"];
  expect(store.list().map(({ title }) => title)).toEqual(titles);
  expect(store.search("tar").map(({ title }) => title)).toEqual(titles);
});

test("a name that is taken gets a number", () => {
  const store = storeIn();
  store.record("mine", "ok", { name: "work" });
  const { renamed } = store.add([conversationOf("u", ["theirs", "ok"], { name: "work" })]);
  expect(renamed).toEqual([{ from: "work", to: "work-2" }]);
  expect([store.find("work").title, store.find("work-2").title]).toEqual(["mine", "theirs"]);
});

test("many of one name are numbered in turn", () => {
  const list = ["work", "work-3", "work", "work", "work"].map((name, at) => conversationOf(`u${at}`, ["a"], { name }));
  expect(
    storeIn()
      .add(list)
      .renamed.map(({ to }) => to),
  ).toEqual(["work-2", "work-4", "work-5"]);
});

test("a conversation that went on elsewhere is extended, or kept beside one that went on here too", () => {
  const store = storeIn();
  const [short, long] = [conversationOf("u", ["a", "1"]), conversationOf("u", ["a", "1", "later", "2"])];
  store.add([short]);
  expect(store.add([long, short])).toMatchObject({ added: 0, extended: 1, skipped: 1 });
  expect(store.search("later")).toMatchObject([{ id: 1, exchanges: 2 }]);
  const branch = conversationOf("u", ["a", "1", "otherwise", "3"]);
  expect([store.add([branch]).added, store.add([branch]).added]).toEqual([1, 0]);
  expect(store.all().map(({ messages }) => messages[2].text)).toEqual(["later", "otherwise"]);
});

test("a failure part of the way adds nothing", () => {
  const store = storeIn();
  const broken = conversationOf("b", ["b", "ok"], { title: null });
  expect(() => store.add([conversationOf("a", ["a", "ok"]), broken])).toThrow(/NOT NULL/);
  expect(store.all()).toEqual([]);
});
