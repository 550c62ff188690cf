import { readdirSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { APIS, gate, mockProvider } from "./support/mock-provider.ts";
import { sandbox } from "./support/yo.ts";

const TOO_LONG = { status: 400, message: "This model's maximum context length is 8 tokens." };

async function user(api) {
  const mock = await mockProvider();
  const sent = () => mock.requests.at(-1).messages.map(({ text }) => text);
  return { mock, sent, box: sandbox({ config: mock.config(api) }) };
}

test.each(APIS)("-c carries a conversation over to %s, and a plain question starts fresh", async (api) => {
  const { mock, box, sent } = await user();
  mock.reply("one", "two");
  const first = await box.json(["-s", "Be brief.", "q"]);
  box.write(".config/yo/config.toml", mock.config(api));
  const second = await box.json(["-c", "b"]);
  expect(sent()).toEqual(["q", "one", "b"]);
  expect(mock.requests.at(-1).system).toBe("Be brief.");
  expect(second.json.conversation).toBe(first.json.conversation);
  expect((await box.json(["c"])).json.conversation).not.toBe(first.json.conversation);
  expect(sent()).toEqual(["c"]);
});

test("-C starts a conversation by name, and finds it by name or id", async () => {
  const { mock, box, sent } = await user();
  mock.reply("one", "other", "two");
  const { conversation } = (await box.json(["-C", "work", "q"])).json;
  await box.run(["elsewhere"]);
  await box.run(["-C", "work", "b"]);
  await box.run(["-C", String(conversation), "c"]);
  expect(sent()).toEqual(["q", "one", "b", "two", "c"]);
  expect(await box.run(["-C", "999", "d"])).toMatchObject({ code: 2, stderr: expect.stringContaining("999") });
});

test("--no-history and history = false store nothing", async () => {
  const { mock, box, sent } = await user();
  expect((await box.json(["--no-history", "q"])).json.conversation).toBeNull();
  box.write(".config/yo/config.toml", `history = false\n${mock.config()}`);
  await box.run(["b"]);
  await box.run(["-c", "c"]);
  expect(sent()).toEqual(["c"]);
});

test("a conversation that is too long drops its oldest turns, until only the question is left", async () => {
  const { mock, box, sent } = await user();
  mock.reply("1", "2", TOO_LONG, "3");
  for (const question of ["q", "b"]) await box.run(["-C", "long", question]);
  const trimmed = await box.run(["-c", "c"]);
  expect(trimmed).toMatchObject({
    code: 0,
    stdout: "3\n",
    stderr: expect.stringContaining("oldest turn was left out"),
  });
  expect(sent()).toEqual(["b", "2", "c"]);

  mock.reply(TOO_LONG, TOO_LONG, TOO_LONG);
  expect((await box.json(["-c", "d"])).json.error.code).toBe("context_length");
  expect(sent()).toEqual(["d"]);
});

test("an interrupted answer is stored as such, and can be continued", async () => {
  const { mock, box, sent } = await user();
  mock.reply({ chunks: ["half", " more"], hold: gate() });
  const { child, seen, done } = box.start(["q"]);
  await expect.poll(() => seen.stdout, { timeout: 10_000 }).toBe("half");
  child.kill("SIGINT");
  expect((await done).code).toBe(130);
  const { messages } = (await box.json(["history", "show"])).json;
  expect(messages.at(-1)).toMatchObject({ text: "half", finish: "interrupted", provider: "mock" });
  await box.run(["-c", "go on"]);
  expect(sent()).toEqual(["q", "half", "go on"]);
});

test("a secret that was stored under --no-redact is masked when the conversation goes on", async () => {
  const { box, sent } = await user();
  await box.run(["--no-redact", "DB_PASSWORD=hunter2hunter2"]);
  await box.run(["-c", "and?"]);
  expect(sent()[0]).toBe("DB_PASSWORD=[REDACTED]");
});

const inShell = (id) => ({ env: { YO_SESSION: id } });

test("-c prefers this shell's conversation and names it, and otherwise takes the latest", async () => {
  const { box, sent } = await user();
  await box.run(["first"], inShell("one"));
  await box.run(["second"], inShell("two"));
  expect((await box.run(["-c", "more"], inShell("one"))).stderr).toContain("Continuing conversation 1: first");
  expect(sent()[0]).toBe("first");
  await box.run(["third"]);
  expect((await box.run(["-c", "more"])).stderr).toBe("");
  expect(sent()[0]).toBe("third");
  await box.run(["history", "delete", "2"]);
  expect((await box.run(["-c", "more"], inShell("two"))).stderr).toContain("since this shell has none: third");
});

test("a shell's note does not carry over to a new database", async () => {
  const { box, sent } = await user();
  await box.run(["mine"], inShell("one"));
  rmSync(join(box.home, ".local/share/yo"), { recursive: true });
  for (const question of ["same id", "latest"]) await box.run([question]);
  await box.run(["-c", "more"], inShell("one"));
  expect(sent()[0]).toBe("latest");
});

test("the notes are private, old ones go, and an id that is not plain makes none", async () => {
  const { box } = await user();
  const folder = join(box.home, ".cache/yo/shells");
  for (const name of ["old.conversation", "other.command"]) {
    box.write(`.cache/yo/shells/${name}`, "");
    utimesSync(join(folder, name), 1, 1);
  }
  for (const id of ["new", "../out", "a b"]) await box.run(["q"], inShell(id));
  expect(readdirSync(folder).sort()).toEqual(["new.conversation", "other.command"]);
  expect(readdirSync(join(folder, ".."))).not.toContain("out.conversation");
  expect(statSync(join(folder, "new.conversation")).mode & 0o777).toBe(0o600);
});
