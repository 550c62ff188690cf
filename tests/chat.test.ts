import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { paste, user } from "./support/chat.ts";
import { gate, MOCK_KEY, mockProvider } from "./support/mock-provider.ts";
import { KEYS, startInTerminal, yoInTerminal } from "./support/terminal.ts";
import { executable, sandbox, testWith } from "./support/yo.ts";

describe("a conversation", () => {
  test("carries earlier turns until /new", async () => {
    const { chat, sent } = await user();
    const { say, enter } = await chat();
    await say("one");
    await say("two");
    expect(sent()).toEqual(["one", "Answer 1.", "two"]);
    await enter("/new", "new conversation");
    await say("three");
    expect(sent()).toEqual(["three"]);
  });

  test.each([KEYS.ctrlD, "exit\r", "/exit\r"])("ends on %j", async (keys) => {
    const { chat, asked } = await user();
    const terminal = await chat();
    terminal.type(keys);
    expect(await terminal.exitCode()).toBe(0);
    expect(asked()).toEqual([]);
  });

  test("Ctrl-C stops an answer, and what was typed meanwhile waits at the prompt", async () => {
    const { chat, mock, sent } = await user();
    const terminal = await chat();
    mock.reply({ chunks: ["Half an answer.\n\n", "The rest."], hold: gate() });
    terminal.type("one\r");
    await terminal.waitFor("Half an answer.");
    terminal.type(`ahead${KEYS.ctrlC}`);
    const screen = await terminal.waitFor(/Stopped\.\n\n> ahead$/);
    expect(screen.match(/ahead/g)).toHaveLength(1);
    await terminal.say("");
    expect(sent()).toEqual(["one", expect.stringContaining("Half an answer."), "ahead"]);
  });

  test("a provider's error keeps the message and its files for /retry", async () => {
    const { chat, mock, box, sent } = await user();
    box.write("notes.txt", "remember the milk");
    const { enter, say } = await chat(["-f", "notes.txt"]);
    mock.reply({ status: 400, message: "Out of order" });
    expect(await enter("read this", "Out of order")).toContain("/retry");
    expect(await say("/retry")).toMatch(/^read this\n\nFile: notes.txt.*remember the milk/s);
    expect(sent()).toHaveLength(1);
    expect(await say("thanks")).toBe("thanks");
  });

  test("/retry replaces the last answer", async () => {
    const { chat, sent } = await user();
    const { say } = await chat();
    await say("one");
    await say("/retry");
    await say("two");
    expect(sent()).toEqual(["one", "Answer 2.", "two"]);
  });

  test("-c shows where it left off, and recalls its input", async () => {
    const { chat, box, mock, sent } = await user();
    mock.reply("**Paris**.");
    await box.run(["capital of France"]);
    const terminal = await chat(["-c"]);
    expect(terminal.screen()).toMatch(/after 1 turn:\s+> capital of France\s+Paris\./);
    await terminal.say(`${KEYS.up} again`);
    expect(sent()).toEqual(["capital of France", "**Paris**.", "capital of France again"]);
  });

  test("needs a model, and says so before any prompt", async () => {
    const terminal = yoInTerminal(sandbox(), ["chat"]);
    expect(await terminal.exitCode()).toBe(2);
    expect(terminal.screen()).toContain("yo setup");
  });

  test("with words is a question", async () => {
    const { box, sent } = await user();
    await box.run(["chat", "about", "cats"]);
    expect(sent()).toEqual(["chat about cats"]);
  });
});

describe("commands", () => {
  test("a path is a message, and a misspelt command is not", async () => {
    const { chat, asked } = await user();
    const { say, enter } = await chat();
    await enter("/modle x", "Did you mean /model?");
    expect(asked()).toEqual([]);
    for (const line of ["/etc/hosts is what", "/tmp", "/data is full", " /new"]) expect(await say(line)).toBe(line);
  });

  test("Tab completes commands, files and models", async () => {
    const { chat, box, asked } = await user();
    box.write("my notes/today.txt", "buy bread");
    const terminal = await chat();
    terminal.type("/e\t");
    await terminal.waitFor(/\/edit +\/exit/);
    await terminal.enter(`${KEYS.ctrlU}/f\tmy\t\t`, "will carry my notes/today.txt");
    await terminal.enter("/mo\tot\t", "Now using mock other-model");
    expect(await terminal.say("look")).toContain("buy bread");
    expect(asked().at(-1).model).toBe("other-model");
  });

  test("Ctrl-C gives up on an address that does not answer", async () => {
    const { chat } = await user();
    const slow = await mockProvider({ key: null, holdList: gate() });
    const terminal = await chat();
    terminal.type(`/file ${slow.url}/models\r`);
    await terminal.waitFor(() => slow.requests.length > 0);
    terminal.type(KEYS.ctrlC);
    await terminal.waitFor("Stopped.");
    expect(await terminal.say("hello")).toBe("hello");
  });

  test("/model keeps the model when the new one cannot be used", async () => {
    const { chat, asked } = await user();
    const { enter, say } = await chat();
    await enter("/model opnai", "Did you mean openai?");
    await enter("/model mistral", "no API key for mistral");
    await say("hello");
    expect(asked().at(-1).model).toBe("mock-model");
  });

  test("/edit gives the editor the keyboard and the message that failed", async () => {
    const { chat, box, mock, sent } = await user();
    const EDITOR = box.write("editor", '#!/bin/sh\necho Editing; read -r more; echo "$more" >> "$1"\n', 0o755);
    const terminal = await chat([], { env: { EDITOR } });
    mock.reply({ status: 400, message: "Out of order" });
    await terminal.enter("first", "Out of order");
    terminal.type("/edit\r");
    await terminal.waitFor("Editing");
    await terminal.say("second");
    expect(sent()).toEqual(["first\nsecond"]);
    expect(await terminal.say("third")).toBe("third");
  });

  test("a key command may prompt on the terminal", async () => {
    const { chat, box, mock } = await user();
    const command = `api_key_cmd = 'echo Password: >&2; read -r key </dev/tty; echo "$key"'`;
    box.write(
      ".config/yo/config.toml",
      mock.config().replace(/api_key = .*/, () => command),
    );
    const terminal = await chat();
    terminal.type("hello\r");
    await terminal.waitFor("Password:");
    expect(await terminal.say(MOCK_KEY)).toBe("hello");
  });

  test("/copy code copies the code of the last answer", async () => {
    const { chat, box, mock } = await user();
    for (const name of ["xclip", "pbcopy"]) box.write(`bin/${name}`, '#!/bin/sh\ncat > "$HOME/copied"\n', 0o755);
    const { enter } = await chat([], { env: { DISPLAY: ":0", PATH: `${box.home}/bin:${box.env.PATH}` } });
    mock.reply("Run:\n\n```sh\nls -la\n```\n\nDone.");
    await enter("how", "Done.");
    await enter("/copy code", "Copied");
    expect(readFileSync(`${box.home}/copied`, "utf8")).toBe("ls -la");
  });
});

describe("the editor", () => {
  test("has the usual keys", async () => {
    const { say } = await (await user()).chat();
    for (const [keys, message] of [
      [`bd${KEYS.left}c\x01a\x05e`, "abcde"],
      ["one two three\x17\x17\x01\x19 ", "two three one "],
      ["one two\x1bb\x0bsix\x1bb\x1bb\x1bd", " six"],
      ["teh\x14 gone\x1f", "the"],
      [`日本👨‍👩‍👧${KEYS.backspace}e\u0301${KEYS.left}語`, "日本語e\u0301"],
      [`wrong${KEYS.ctrlC}right`, "right"],
      ["\x12bcd\x05f", "abcdef"],
      [`draft${KEYS.up}${KEYS.down}`, "draft"],
    ]) {
      expect(await say(keys)).toBe(message);
    }
  });

  test("takes several lines, typed or pasted, as one message", async () => {
    const terminal = await (await user()).chat();
    for (const [at, keys] of ["a\x1b\r", "b\\\r", "\n"].entries()) {
      terminal.type(keys);
      await terminal.waitFor(() => terminal.emulator.buffer.active.cursorY === 3 + at);
    }
    expect(await terminal.say("c")).toBe("a\nb\n\nc");
    expect(await terminal.say(paste("/new\r\n\tx\x1b[31m\x03y"))).toBe("/new\n\txy");
    expect(await terminal.say("no\r\tbrackets\rhere")).toBe("no\n\tbrackets\nhere");
    const tall = Array.from({ length: 2000 }, (_, at) => `row ${at}`).join("\n");
    expect(await terminal.say(paste(tall))).toBe(tall);
    expect(await terminal.say(KEYS.up)).toBe(tall);
    expect(terminal.text().match(/row 1990/g)).toHaveLength(1);
  });

  test("draws a long line of wide characters once, also after a resize", async () => {
    const terminal = await (await user()).chat(["-q"], { columns: 21 });
    terminal.type("語".repeat(25));
    await terminal.waitFor((screen) => screen === `> ${"語".repeat(9)}\n  ${"語".repeat(9)}\n  ${"語".repeat(7)}`);
    expect(terminal.emulator.buffer.active.cursorX).toBe(16);
    terminal.resize(80, 24);
    terminal.child.kill("SIGWINCH");
    await terminal.waitFor((screen) => screen === `> ${"語".repeat(25)}`);
  });

  test("wraps between words", async () => {
    const terminal = await (await user()).chat(["-q"], { columns: 20 });
    expect(await terminal.say("a message of several plain words")).toBe("a message of several plain words");
    expect(terminal.screen()).toMatch(/^> a message of\n {2}several plain\n {2}words\n\nAnswer/);
  });

  test.each(["TERM", "HUP", "INT", "QUIT"])("restores the terminal on SIG%s", async (signal) => {
    const { box } = await user();
    const script = `stty -g > before; sh -c 'echo $$ > pid; exec "$0" chat' "$0"; stty -g > after`;
    const terminal = startInTerminal("sh", ["-c", script, executable], { env: box.env, cwd: box.home });
    const read = (name) => readFileSync(`${box.home}/${name}`, "utf8");
    await terminal.waitFor(/^>$/m);
    expect(terminal.emulator.modes.bracketedPasteMode).toBe(true);
    process.kill(Number(read("pid")), `SIG${signal}`);
    await terminal.exitCode();
    expect(read("after")).toBe(read("before"));
    expect(terminal.emulator.modes.bracketedPasteMode).toBe(false);
  });

  testWith("bash")("Ctrl-Z suspends, and fg brings the line back", async () => {
    const { box, sent } = await user();
    const env = { ...box.env, PS1: "$ ", YO: executable };
    const terminal = startInTerminal("bash", ["--norc", "-i"], { env, cwd: box.home });
    terminal.type('"$YO" chat\r');
    await terminal.waitFor(/^>$/m);
    terminal.type("half\x1a");
    await terminal.waitFor("Stopped");
    terminal.type("fg\r");
    await terminal.waitFor(/> half$/);
    terminal.type(" more\r");
    await terminal.waitFor("Hello from the mock.");
    expect(sent()).toEqual(["half more"]);
  });

  test("stays out of a dumb terminal", async () => {
    const terminal = await (await user()).chat([], { env: { TERM: "dumb" } });
    expect(await terminal.say("hello")).toBe("hello");
    expect(terminal.raw()).not.toContain("\x1b");
  });
});

describe("without a terminal", () => {
  test("each line is a message, and only answers go to standard output", async () => {
    const { box, mock, sent } = await user();
    mock.reply("A", "B");
    const result = await box.run(["chat"], { stdin: "one\r\n\n/help\ntwo\nexit\nthree\n" });
    expect(result).toMatchObject({ code: 0, stdout: "A\nB\n" });
    expect(sent()).toEqual(["one", "A", "two"]);
  });

  test("--json prints an object a line, and a failure sets the exit code", async () => {
    const { box, mock } = await user();
    mock.reply({ status: 400 }, "B");
    const { stdout, code } = await box.run(["chat", "--json"], { stdin: "one\ntwo" });
    const objects = stdout
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(objects).toMatchObject([{ ok: false }, { ok: true, text: "B" }]);
    expect(code).toBe(1);
  });

  test("answers a line before the next is written", async () => {
    const { box } = await user();
    const { child, seen, done } = box.start(["chat"], { stdin: { stdio: "pipe" } });
    child.stdin.write("one\n");
    await expect.poll(() => seen.stdout, { timeout: 10_000 }).toBe("Hello from the mock.\n");
    child.stdin.end();
    expect((await done).code).toBe(0);
  });

  test("reads UTF-16", async () => {
    const { box, sent } = await user();
    await box.run(["chat"], { stdin: Buffer.from("\ufeffcafé\r\n上\r\n", "utf16le") });
    expect(sent()).toEqual(["café", "Hello from the mock.", "上"]);
  });
});
