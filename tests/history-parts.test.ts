import { Database } from "bun:sqlite";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { toJsonLine } from "../src/history/json-lines.ts";
import { textMessage } from "../src/message.ts";
import { storeIn, TIME } from "./support/history.ts";
import { sandbox } from "./support/yo.ts";

const signature = { api: "anthropic", model: "m", data: { signature: "c2ln", nested: [1, null] } };
const details = { time: TIME, provider: "p", model: "m", usage: { input: 1, output: 2 } };
const result = (id, text, rest) => ({
  type: "tool_result",
  id,
  name: "read",
  text,
  isError: false,
  approved: true,
  ...rest,
});
const EXCHANGE = [
  { ...textMessage("user", "what is in it", [{ type: "image", mediaType: "image/png", base64: "AAAA" }]), time: TIME },
  {
    role: "assistant",
    parts: [
      { type: "reasoning", text: "pondering", signature },
      { type: "text", text: "Let me look." },
      ...["1", "2", "3"].map((id) => ({ type: "tool_call", id, name: "read", input: `{"path":\n"${id}"}`, signature })),
    ],
    ...details,
  },
  {
    role: "tool",
    parts: [
      result("1", `\x1b[2Jzebra\n${"x".repeat(500)}\ud800`),
      result("2", "no such file", { isError: true }),
      result("3", "", { approved: false }),
    ],
    time: TIME,
  },
  { role: "assistant", parts: [{ type: "text", text: "An animal.", signature }], ...details, finish: "stop" },
];

function userWithTools() {
  const box = sandbox();
  const store = storeIn(box.home);
  store.record("", "", { messages: EXCHANGE });
  return { box, store };
}

test("parts survive the database, an export and an import", async () => {
  const { box, store } = userWithTools();
  expect(store.find().messages).toEqual(EXCHANGE);
  const { stdout } = await box.run(["history", "export"]);
  const other = sandbox();
  await other.run(["history", "import"], { stdin: stdout });
  expect(storeIn(other.home).find().messages).toEqual(EXCHANGE);
  expect((await box.json(["history", "import"], { stdin: stdout })).json).toMatchObject({ imported: 0, skipped: 1 });
});

test("show gives each tool call and result one short line, and --json still has the answer second", async () => {
  const { box } = userWithTools();
  expect((await box.run(["history", "show"])).stdout.split("\n").slice(-9, -1)).toEqual([
    "Let me look.",
    ...["1", "2", "3"].map((id) => `[Called read {"path": "${id}"}]`),
    `[read returned: zebra ${"x".repeat(78)}…]`,
    "[read failed: no such file]",
    "[read was not allowed]",
    "An animal.",
  ]);
  expect((await box.run(["history", "export", "--format", "markdown"])).stdout).toContain("*(read was not allowed)*");
  const { messages } = (await box.json(["history", "show"])).json;
  expect(messages.map(({ text }) => text)).toEqual(["what is in it", "An animal."]);
});

test("an exchange that stops at a tool's result keeps it, with an empty answer", () => {
  const store = storeIn();
  store.record("", "", { messages: EXCHANGE.slice(0, 3) });
  expect(store.find().messages).toMatchObject([...EXCHANGE.slice(0, 3), textMessage("assistant", "")]);
});

test("a retry and a delete take the steps with them", () => {
  const { store } = userWithTools();
  store.record("again", "ok", { id: 1, replacesLast: true });
  expect(store.find().messages).toHaveLength(2);
  store.delete(String(store.record("", "", { messages: EXCHANGE })));
  expect(store.filesWith("zebra")).toEqual([]);
});

test("a database of version 1 takes parts, and stays one that the first release can use", () => {
  const box = sandbox();
  box.write(".local/share/yo/history.db", readFileSync(`${import.meta.dirname}/fixtures/0.1.0/history.db`), 0o600);
  const store = storeIn(box.home);
  const before = store.all().map(toJsonLine);
  const id = store.record("", "", { messages: EXCHANGE });
  expect(store.all().slice(0, -1).map(toJsonLine)).toEqual(before);
  using database = new Database(store.file);
  expect(database.query("PRAGMA user_version").values()).toEqual([[1]]);
  expect(database.query("SELECT role, text FROM messages WHERE conversation = ?").values(id)).toEqual([
    ["user", "what is in it"],
    ["assistant", "An animal."],
  ]);
});

test("plain text and images export without parts", () => {
  const store = storeIn();
  store.record("", "", { messages: [EXCHANGE[0], { ...textMessage("assistant", "ok"), ...details, finish: "stop" }] });
  expect(JSON.stringify(store.all()[0].messages)).toBe(
    `[{"role":"user","text":"what is in it","time":"${TIME}","images":[{"mediaType":"image/png","base64":"AAAA"}]},` +
      `{"role":"assistant","text":"ok","time":"${TIME}","provider":"p","model":"m","usage":{"input":1,"output":2},"finish":"stop"}]`,
  );
});

test.each([
  ['"approved":false', '"approved":"no"', "messages[1].steps[1].parts[2].approved must be true or false"],
  ['"type":"reasoning"', '"type":"audio"', "messages[1].steps[0].parts[0].type must be one of"],
  ["An animal.", "Edited.", "messages[1].text must be the same as the text in its parts"],
])("an import names the fault when %s becomes %s", async (from, to, problem) => {
  const { box, store } = userWithTools();
  const stdin = toJsonLine(store.all()[0]).replace(from, to);
  expect((await box.run(["history", "import"], { stdin })).stderr).toContain(problem);
});
