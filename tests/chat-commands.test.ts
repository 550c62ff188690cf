import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { paste, user } from "./support/chat.ts";
import { gate } from "./support/mock-provider.ts";
import { KEYS } from "./support/terminal.ts";

const OFFER = /Attach the output\? \[y\/N\]$/;

async function press(terminal, keys, wanted) {
  terminal.type(keys);
  return terminal.waitFor(wanted);
}

describe("!command", () => {
  test("attaches the end of its output, masked, and only after a yes", async () => {
    const { box, chat } = await user();
    box.write("token", `ghp_${"a1B2c3".repeat(6)}`);
    box.write("keys.env", "OPENAI_API_KEY=from-the-file\n");
    const terminal = await chat(["--env-file", "keys.env"]);
    expect(await press(terminal, '!printf "key:$OPENAI_API_KEY."\r', OFFER)).toMatch(/^key:\.$/m);
    await terminal.enter("", "");
    expect(await terminal.say("one")).toBe("one");
    await press(terminal, "!seq 20000; cat token; exit 3\r", /Exit code 3.*\[y\/N\]$/s);
    await terminal.enter("y", "will carry");
    const message = await terminal.say("two");
    expect(message).toMatch(/left out\]\n\d{5}\n.*20000\n\[REDACTED\]\n\[exit code 3\]/s);
    expect(message.length).toBeLessThan(33_000);
  });

  test("is a message when pasted, recalled after that, or piped", async () => {
    const { box, chat, sent } = await user();
    const { say } = await chat();
    expect(await say(paste("!touch made"))).toBe("!touch made");
    expect(await say(KEYS.up)).toBe(" !touch made");
    await box.run(["chat"], { stdin: "!touch made\n" });
    expect(sent()).toEqual(["!touch made"]);
    expect(existsSync(join(box.home, "made"))).toBe(false);
  });
});

describe("/run", () => {
  test("checks the last answer's command, and runs it in yo", async () => {
    const { box, chat, mock } = await user();
    box.write("old", "");
    const terminal = await chat([], { env: { YO_HANDOFF: join(box.home, "next") } });
    mock.reply("Use this:\n```sh\nrm old && echo gone\n```\nThat is all.");
    await terminal.enter("tidy", "That is all.");
    await press(terminal, "/run\r", /High risk.*cancel$/s);
    await press(terminal, "r", "Type yes");
    expect(await press(terminal, "yes\r", OFFER)).toMatch(/^gone$/m);
    expect(["old", "next"].map((name) => existsSync(join(box.home, name)))).toEqual([false, false]);
  });

  test("refuses an answer that was cut, also in a resumed chat", async () => {
    const { chat, mock } = await user();
    mock.reply({ text: "rm -r old", finish: "length" });
    const first = await chat();
    await first.enter("tidy", "rm -r old");
    expect(await first.enter("/run", "did not finish")).not.toContain("[r]");
    expect(await (await chat(["-c"])).enter("/run", "did not finish")).not.toContain("[r]");
  });
});

test("/role changes the system prompt, and none lasts into a resumed chat", async () => {
  const { box, chat, asked } = await user();
  const { say, enter } = await chat();
  await enter("/ro\ttr\t French", "now translate");
  await say("one");
  await enter("/role none", "No role");
  await say("two");
  await box.run(["-c", "three"]);
  const systems = asked().map(({ system }) => system);
  expect(systems[0]).toContain("into French");
  for (const system of systems.slice(1)) expect(system).toContain("shell is");
});

test("/save asks before it replaces a file, and /clear starts again", async () => {
  const { box, chat, sent } = await user();
  const read = (name) => readFileSync(join(box.home, name), "utf8");
  box.write("yo-chat.md", "mine");
  const terminal = await chat();
  await terminal.say("one");
  await terminal.enter("/save", "yo-chat-2.md");
  expect(read("yo-chat-2.md")).toBe("## You\n\none\n\n## Assistant\n\nAnswer 1.\n");
  await press(terminal, "/save yo-chat.md\r", /\[y\/N\]$/);
  await terminal.enter("", "Nothing was saved");
  expect((await box.run(["chat", "-c"], { stdin: "/save yo-chat.md\n" })).code).toBe(2);
  expect(read("yo-chat.md")).toBe("mine");
  await press(terminal, "/save yo-chat.md\r", /\[y\/N\]$/);
  await terminal.enter("y", "Saved to yo-chat.md");
  expect(read("yo-chat.md")).toBe(read("yo-chat-2.md"));
  await terminal.enter("/clear", "new conversation");
  expect(terminal.screen()).not.toContain("Answer 1.");
  await terminal.say("two");
  expect(sent()).toEqual(["two"]);
});

test("Esc stops an answer", async () => {
  const { chat, mock, asked } = await user();
  const hold = gate();
  mock.reply({ text: "late", hold });
  const terminal = await chat();
  await press(terminal, "one\r", () => asked().length > 0);
  await press(terminal, KEYS.escape, /Stopped\.\s+>$/);
  hold.release();
  expect(await terminal.say("two")).toBe("two");
});

test("a long paste is one placeholder, deleted as a unit and sent whole", async () => {
  const { chat } = await user();
  const terminal = await chat();
  const log = "line $&\n".repeat(40);
  await press(
    terminal,
    `see ${paste(log)}${paste("x".repeat(2000))}`,
    /see \[pasted 40 lines\]\[pasted 2,?000 characters\]$/,
  );
  expect(await terminal.say("\x7fwhy")).toBe(`see ${log}why`);
});
