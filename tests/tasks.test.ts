import { readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { DEFAULT_REPLY, mockProvider } from "./support/mock-provider.ts";
import { sandbox } from "./support/yo.ts";

async function user(extra = "", top = "") {
  const mock = await mockProvider();
  const box = sandbox({ config: top + mock.config() + extra });
  const sent = () => ({ system: mock.requests.at(-1).system, text: mock.requests.at(-1).messages.at(-1).text });
  return { mock, box, sent };
}

describe("built-in roles", () => {
  test.each([
    ["summarize|report.txt", true],
    ["summarize|my notes.md", true],
    ["summarize|test", true],
    ["summarize|report.txt|in|one|line", true],
    ["doc|the|file|report.txt", true],
    ["code|add|tests|for|report.txt", true],
    ["translate|report.txt|--to|fr", true],
    ["translate|open|report.txt|--to|fr", false],
    ["summarize|the|test|failed", false],
    ["summarize|--|report.txt", false],
    ["code|create|app.py", false],
    ["doc|Array.map", false],
  ])("%s reads the file: %s", async (line, isRead) => {
    const { box, sent } = await user();
    for (const name of ["report.txt", "my notes.md", "test"]) box.write(name, "the contents\n");
    expect(await box.run(line.split("|"))).toMatchObject({ code: 0 });
    expect(sent().text.includes("the contents")).toBe(isRead);
  });

  test.each(["reprot.txt", "./notes", "old notes.md", "/no/such"])("the missing %s is an error", async (path) => {
    const { mock, box } = await user();
    expect(await box.run(["summarize", path])).toMatchObject({ code: 2, stderr: expect.stringContaining(path) });
    expect(mock.requests).toEqual([]);
  });

  test("translate takes --to before or after its words, and needs it", async () => {
    const { box, sent } = await user();
    for (const line of ["--to $&Thai use ls -l", "use ls -l --to $&Thai", "use ls -l --to=$&Thai -q"]) {
      await box.run(["translate", ...line.split(" ")]);
      expect(sent()).toEqual({ system: expect.stringContaining("into $&Thai."), text: "use ls -l" });
    }
    expect(await box.run(["translate", "hello"])).toMatchObject({ code: 2, stderr: expect.stringContaining("--to") });
  });

  test("a role reads standard input, and with nothing at all is a usage error", async () => {
    const { box, sent } = await user();
    await box.run(["summarize"], { stdin: "a long story\n" });
    expect(sent()).toEqual({ system: expect.stringMatching(/^Summarize/), text: "a long story\n" });
    expect(await box.run(["summarize"])).toMatchObject({ code: 2 });
  });

  test("in a pipe, yo code prints a program that runs", async () => {
    const { mock, box } = await user();
    const reply = "Sure:\n\n```sh\necho $((6 * 7))\n```\n\nRun it with sh.";
    mock.reply(reply, reply);
    expect(await box.shell("yo code multiply > x.sh && sh x.sh")).toMatchObject({ code: 0, stdout: "42\n" });
    expect((await box.run(["code", "--raw", "multiply"])).stdout).toBe(`${reply}\n`);
  });
});

test("-r uses a role from the config, and an unknown one lists the others", async () => {
  const { box, sent } = await user('[roles.reviewer]\nprompt = "List bugs."\n');
  await box.run(["-r", "reviewer", "-s", "Be kind."], { stdin: "a diff" });
  expect(sent().system).toBe("List bugs.\n\nBe kind.");
  const wrong = await box.run(["-r", "reveiwer", "hi"]);
  expect(wrong).toMatchObject({ code: 2, stderr: expect.stringContaining("Did you mean reviewer?") });
});

describe("the cache", () => {
  test("answers an identical request, and no other, until clear-history", async () => {
    const { mock, box } = await user("", "cache = true\n");
    mock.reply("first", "second", "third");
    const ask = async (...args) => (await box.run([...args, "hi"])).stdout;
    expect([await ask(), await ask(), await ask("-T", "1")]).toEqual(["first\n", "first\n", "second\n"]);
    expect(await box.run(["clear-history"])).toMatchObject({ code: 0 });
    expect(await ask()).toBe("third\n");
  });

  test.each([{ finish: "length" }, { cut: true }, { error: "boom" }])(
    "never holds an answer with %o",
    async (fault) => {
      const { mock, box } = await user();
      mock.reply({ text: "half", ...fault });
      await box.run(["--cache", "hi"]);
      expect((await box.run(["--cache", "hi"])).stdout).toBe(`${DEFAULT_REPLY}\n`);
    },
  );

  test("is private, and a damaged entry is asked again", async () => {
    const { mock, box } = await user();
    await box.run(["--cache", "hi"]);
    const folder = join(box.home, ".cache/yo/answers");
    const entry = join(folder, readdirSync(folder)[0]);
    expect(statSync(entry).mode & 0o777).toBe(0o600);
    writeFileSync(entry, '{"format":1,"te');
    expect(await box.run(["--cache", "hi"])).toMatchObject({ code: 0, stdout: `${DEFAULT_REPLY}\n` });
    expect(mock.requests).toHaveLength(2);
  });
});
