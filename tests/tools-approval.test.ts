// Calls that need the user's yes, on a terminal and without one. Every command stays in a temporary folder.
import { expect, test } from "vitest";
import { gate } from "./support/mock-provider.ts";
import { KEYS } from "./support/terminal.ts";
import { NOTE, QUESTION, read, run, toolUser } from "./support/tools.ts";

const ASK = ["--tools", QUESTION];
const MENU = /\[n\] no$/;
const TYPE_YES = /Type yes.*:$/;

/** Keys that come just as a prompt appears count as typed ahead, so this presses until one is taken. */
async function answer(screen, about, key) {
  const isAsking = (text) => MENU.test(text) && text.slice(text.lastIndexOf("The model asks")).includes(about);
  await screen.waitFor(isAsking);
  while (isAsking(screen.screen())) {
    screen.type(key);
    for (let waits = 0; waits < 25 && isAsking(screen.screen()); waits++) await Bun.sleep(20);
  }
}

test("with no terminal a call is declined, the model is told, and the answer goes on", async () => {
  const { mock, yo, last, exists } = await toolUser();
  yo.write(".env", "COLOUR=vermilion\n");
  mock.reply({ calls: [run("touch made"), read(".env")] }, "I could not.");
  const { json } = await yo.json(ASK, { stdin: "y\nyes\n" });
  expect(json).toMatchObject({ text: "I could not.", steps: [{ approved: false }, { approved: false }] });
  for (const { text } of last().results) expect(text).toMatch(/declined/i);
  expect(JSON.stringify(last().body)).not.toContain("vermilion");
  expect(exists("made")).toBe(false);
});

test("y runs a call once, and n declines it", async () => {
  const { mock, last, exists, terminal } = await toolUser();
  mock.reply({ calls: [run("touch first"), run("touch second")] });
  const screen = terminal(ASK);
  await answer(screen, "touch first", "y");
  await answer(screen, "touch second", "n");
  expect(await screen.exitCode()).toBe(0);
  expect([exists("first"), exists("second")]).toEqual([true, false]);
  expect(last().results[1].text).toMatch(/declined/i);
});

test("a allows the same call again, and no other", async () => {
  const { mock, yo, exists, terminal } = await toolUser();
  const append = run("echo again >> log");
  mock.reply({ calls: [append] }, { calls: [append, run("touch other")] });
  const screen = terminal(ASK);
  await answer(screen, "echo again", "a");
  await answer(screen, "touch other", "n");
  await screen.exitCode();
  expect((await yo.exec("cat", ["log"])).stdout).toBe("again\nagain\n");
  expect(exists("other")).toBe(false);
});

test.each([
  ["y", true],
  ["yes", false],
])("high risk under an allow entry: typing %s", async (typed, isKept) => {
  const { mock, yo, exists, terminal } = await toolUser("openai-chat", { settings: 'allow = ["rm"]' });
  yo.write("scratch/file", "");
  mock.reply({ calls: [run("rm -rf scratch")] });
  const screen = terminal(ASK);
  expect(await screen.waitFor(TYPE_YES)).toMatch(/rm -rf scratch.*High risk/s);
  while (!screen.screen().endsWith(`: ${typed}`)) {
    screen.type(KEYS.ctrlU + typed);
    await Bun.sleep(200);
  }
  screen.type(KEYS.enter);
  await screen.exitCode();
  expect(exists("scratch")).toBe(isKept);
});

test("keys typed ahead approve nothing", async () => {
  const { mock, asked, exists, terminal } = await toolUser();
  const holdHeaders = gate();
  mock.reply({ calls: [run("touch made")], holdHeaders });
  const screen = terminal(ASK);
  await screen.waitFor(() => asked().length === 1);
  screen.type(`y${KEYS.enter}ay`);
  holdHeaders.release();
  await answer(screen, "touch made", "n");
  await screen.exitCode();
  expect(exists("made")).toBe(false);
});

test("control characters cannot hide a part of the command, and Ctrl-C at the prompt ends the exchange", async () => {
  const { mock, asked, exists, terminal } = await toolUser();
  mock.reply({ calls: [run("touch made #\r\x1b[2Kls")] });
  const screen = terminal(ASK);
  expect(await screen.waitFor(TYPE_YES)).toMatch(/touch made #.+ls\n.*hidden characters/);
  screen.type(KEYS.ctrlC);
  await screen.exitCode();
  expect([asked().length, exists("made")]).toEqual([1, false]);
});

test("in chat, /tools turns tools on and off, and an allowance ends with its conversation", async () => {
  const { mock, last, refusals, terminal } = await toolUser("anthropic");
  const screen = terminal(["chat"]);
  const prompt = (wanted) => screen.waitFor((text) => text.includes(wanted) && text.endsWith(">"));
  async function enter(line, wanted = line) {
    screen.type(line + KEYS.enter);
    await prompt(wanted);
  }
  await prompt("");
  await enter("/tools");
  const calls = [read(), run("touch made")];
  mock.reply({ reasoning: "Look.", calls }, "First.", { reasoning: "Again.", calls }, "Second.");
  screen.type(QUESTION + KEYS.enter);
  await answer(screen, "touch made", "a");
  await prompt("First.");
  await enter("once more", "Second.");
  expect(last().results.at(-2).text).toContain(NOTE);

  await enter("/new");
  mock.reply({ calls }, "Third.", "Fourth.");
  screen.type(QUESTION + KEYS.enter);
  await answer(screen, "touch made", "n");
  await prompt("Third.");
  await enter("/tools off");
  await enter("and now", "Fourth.");
  expect(last().mayCall).toBe(false);
  expect(refusals()).toEqual([]);
});
