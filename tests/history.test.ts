import { Database } from "bun:sqlite";
import { appendFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { KEYS, yoInTerminal } from "./support/terminal.ts";
import { sandbox } from "./support/yo.ts";

const TOKEN = `ghp_${"a1B2c3D4e5F6".repeat(3)}`;

function line(day, question, answer, { finish = "stop", ...rest } = {}) {
  const time = `2025-03-0${day}T10:00:00.000Z`;
  const messages = [
    { role: "user", text: question, time },
    { role: "assistant", text: answer, time, provider: "ollama", model: "gemma3", usage: null, finish },
  ];
  const conversation = { uid: `u${day}`, name: null, title: question, system: null, created: time, updated: time };
  return `${JSON.stringify({ format: "yo-history", version: 1, ...conversation, messages, ...rest })}\n`;
}

const EXPORT = [
  line(1, "why does node-gyp fail", `It needs a **c++** compiler, not ${TOKEN}.`, { name: "build" }),
  line(2, `日本語の質問 ${"a long title ".repeat(20)}`, "It's a zebra."),
  line(3, "odd \x1b]0;title\x07text", "\x1b[2Jhalf\x9b2J\n```sh\nls", {
    finish: "interrupted",
    system: "Be \x1bcbrief",
  }),
].join("");

async function userWithHistory() {
  const box = sandbox();
  expect((await box.run(["history", "import"], { stdin: EXPORT })).stdout).toBe("Imported 3 conversations.\n");
  return box;
}

const idsOf = async (box, ...args) => (await box.json(["history", ...args])).json.conversations.map(({ id }) => id);
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => [name, readFileSync(join(parentPath, name), "latin1")]);

describe("reading", () => {
  test("an empty history lists nothing and makes no file", async () => {
    const box = sandbox();
    expect((await box.json(["history"])).json).toEqual({ ok: true, conversations: [] });
    expect(await box.run(["history", "export"])).toMatchObject({ code: 0, stdout: "" });
    expect(await box.run(["history", "show"])).toMatchObject({ code: 2 });
    expect(readdirSync(box.home)).toEqual([]);
  });

  test("lists and searches, newest first", async () => {
    const box = await userWithHistory();
    expect(await idsOf(box)).toEqual([3, 2, 1]);
    expect(await idsOf(box, "list", "--limit", "2")).toEqual([3, 2]);
    expect(await idsOf(box, "search", "c++", "node-gyp")).toEqual([1]);
    expect(await idsOf(box, "search", "'")).toEqual([2]);
    expect(await idsOf(box, "search", "it", "--limit", "1")).toEqual([2]);
  });

  test("shows by id, by name, or the latest", async () => {
    const box = await userWithHistory();
    expect((await box.json(["history", "show"])).json.id).toBe(3);
    expect((await box.json(["history", "show", "build"])).json).toMatchObject({
      id: 1,
      messages: [{ role: "user", text: "why does node-gyp fail" }, { role: "assistant" }],
    });
    expect((await box.run(["history", "show", "1"])).stdout).toContain("It needs a **c++** compiler");
    expect(await box.run(["history", "show", "9"])).toMatchObject({ code: 2, stdout: "" });
  });

  test("marks an interrupted answer, and prints no stored control character", async () => {
    const box = await userWithHistory();
    for (const args of [[], ["show"], ["search", "odd"], ["export"], ["export", "--format", "markdown"]]) {
      expect((await box.run(["history", ...args])).stdout).toMatch(/^[^\x07\x1b\x9b]+$/);
    }
    const terminal = yoInTerminal(box, ["history", "show"], { env: { NO_COLOR: "1" } });
    await terminal.exitCode();
    expect(terminal.text()).toContain("[Interrupted]");
    expect(terminal.raw()).not.toMatch(/[\x07\x1b\x9b]/);
    const markdown = await box.run(["history", "export", "3", "--format", "markdown"]);
    expect(markdown.stdout).toContain("## ollama/gemma3\n\nhalf\n```sh\nls\n```\n\n*(Interrupted)*");
  });

  test.each([40, 80, 200])("the list has one line a conversation at %i columns", async (columns) => {
    const terminal = yoInTerminal(await userWithHistory(), ["history"], { columns });
    await terminal.exitCode();
    expect(terminal.text()).toMatch(/^ID .*TITLE\n3 .*odd text\n2 .*日本語.*…\n1 .*\[build\] why.*$/);
  });

  test.each(["of unix", "show me the roman empire", "delete browser cookies"])(
    "history %s is a question",
    async (words) => {
      const box = sandbox({ env: { OPENAI_API_KEY: "made-up" } });
      const { stdout } = await box.run(["--dry-run", "-m", "any", "history", ...words.split(" ")]);
      expect(stdout).toContain(`history ${words}`);
    },
  );
});

describe("deleting", () => {
  test("leaves the text in no file, and a wrong id deletes nothing", async () => {
    const box = await userWithHistory();
    box.write(".cache/yo/answers/entry", "It's a zebra.");
    expect(await box.run(["history", "delete", "2", "9"])).toMatchObject({ code: 2 });
    expect((await box.json(["history", "delete", "2", "build", "1"])).json).toEqual({ ok: true, deleted: [2, 1] });
    expect(await idsOf(box)).toEqual([3]);
    expect(filesIn(box.home).filter(([, bytes]) => bytes.includes("zebra"))).toEqual([]);
  });

  test("clear-history asks only on a terminal, and without --yes", async () => {
    const box = await userWithHistory();
    for (const [keys, left] of [
      [KEYS.enter, 3],
      [KEYS.ctrlD, 3],
      [KEYS.ctrlC, 3],
      [`y${KEYS.enter}`, 0],
    ]) {
      const terminal = yoInTerminal(box, ["clear-history"]);
      await terminal.waitFor("[y/N]");
      terminal.type(keys);
      await terminal.exitCode();
      expect(await idsOf(box)).toHaveLength(left);
    }
    const terminal = yoInTerminal(await userWithHistory(), ["clear-history", "--yes"]);
    await terminal.waitFor("Deleted 3 conversations");
    const piped = await userWithHistory();
    const cached = piped.write(".cache/yo/answers/entry", "text");
    expect((await piped.json(["clear-history"])).json).toEqual({ ok: true, deleted: 3 });
    expect(existsSync(cached)).toBe(false);
  });
});

describe("importing", () => {
  const imported = async (box, ...args) => (await box.json(["history", "import", ...args])).json;

  /** Left open, so that its rows are in the write-ahead log alone. */
  function rustDatabase(box) {
    const database = new Database(box.write(".config/yo/chats.db", ""));
    onTestFinished(() => database.close());
    database.run(`PRAGMA journal_mode = WAL;
      CREATE TABLE chats (id INTEGER PRIMARY KEY, title, created_at, updated_at, system_prompt, tags);
      CREATE TABLE messages (id INTEGER PRIMARY KEY, chat_id, role, content, created_at);
      INSERT INTO chats VALUES (1, 'New Chat', '2025-05-01 08:00:00', '2025-05-01 08:00:00', NULL, NULL),
        (2, 'Empty', '2025-05-02 08:00:00', '2025-05-02 08:00:00', NULL, NULL);
      INSERT INTO messages VALUES (1, 1, 'system', 'Be brief', '2025-05-01 08:00:00'),
        (2, 1, 'user', 'is ${TOKEN} valid', '2025-05-01 08:00:01'), (3, 1, 'assistant', 'No.', '2025-05-01 08:00:02')`);
    return database;
  }

  test("an export comes back as it left, unmasked, and only once", async () => {
    const box = await userWithHistory();
    const { stdout } = await box.run(["history", "export"]);
    const parsed = (text) =>
      text
        .trim()
        .split("\n")
        .map((each) => JSON.parse(each));
    expect(parsed(stdout)).toEqual(parsed(EXPORT).map((each, at) => ({ ...each, id: at + 1 })));
    expect(await imported(box, box.write("backup", stdout))).toMatchObject({ imported: 0, skipped: 3 });
  });

  test("the Rust program's files are read in place, and only what is new is added", async () => {
    const box = sandbox({ env: { TZ: "Asia/Tokyo" } });
    const text = box.write(".config/yo/history.txt", "Q: hi\nA: hello\nQ: hi\nA: hello\n");
    const database = rustDatabase(box);
    const before = filesIn(dirname(text));
    expect(await imported(box)).toMatchObject({ imported: 3 });
    expect(await imported(box)).toMatchObject({ imported: 0, extended: 0, skipped: 3 });
    expect(filesIn(dirname(text))).toEqual(before);
    expect((await box.json(["history", "show", "1"])).json).toMatchObject({
      title: "is [REDACTED] valid",
      system: "Be brief",
      updated: "2025-05-01T08:00:02.000Z",
      messages: [{ text: "is [REDACTED] valid" }, { role: "assistant", text: "No." }],
    });
    appendFileSync(text, "Q: hi\nA: hello\n");
    database.run("INSERT INTO messages VALUES (4, 1, 'user', 'why', '2025-05-03 08:00:00')");
    expect(await imported(box)).toMatchObject({ imported: 1, extended: 1, skipped: 2 });
  });

  test("a closed database gains no side files, and may be piped in", async () => {
    const box = sandbox();
    rustDatabase(box).close();
    const folder = join(box.home, ".config/yo");
    const before = filesIn(folder);
    expect(await imported(box)).toMatchObject({ imported: 1 });
    expect(filesIn(folder)).toEqual(before);
    const piped = await box.json(["history", "import"], { stdin: readFileSync(join(folder, "chats.db")) });
    expect(piped.json).toMatchObject({ imported: 0, skipped: 1 });
  });

  test("several files are read together", async () => {
    const box = sandbox();
    const files = [box.write("a.jsonl", EXPORT), box.write("b.txt", "Q: hi\nA: hello\n")];
    expect(await imported(box, ...files)).toMatchObject({ imported: 4, sources: files });
  });

  test("another encoding of a file is the same file", async () => {
    const box = sandbox();
    const text = `Q: café\nA: ${TOKEN}\n`;
    expect(
      await imported(box, box.write("a", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"))),
    ).toMatchObject({ imported: 1 });
    expect(await imported(box, box.write("b", text))).toMatchObject({ imported: 0 });
    expect((await box.json(["history", "show"])).json.messages).toMatchObject([
      { text: "café" },
      { text: "[REDACTED]" },
    ]);
  });

  test("a fault anywhere is named, and nothing is imported", async () => {
    const box = sandbox();
    expect((await imported(box)).error.message).toContain("Nothing to import");
    expect((await imported(box, box.write("cut", EXPORT.slice(0, -9)))).error.message).toContain("cut, line 3:");
    expect((await imported(box, box.write("zeros", Buffer.alloc(4096)))).error.message).toContain("neither text nor");
    box.write(".config/yo/history.txt", "Q: hi\nA: hello\n");
    box.write(".config/yo/chats.db", `SQLite format 3\0${"damaged".repeat(200)}`);
    expect((await imported(box)).error).toMatchObject({ code: "input", message: expect.stringContaining("chats.db") });
    expect(await idsOf(box)).toEqual([]);
  });
});
