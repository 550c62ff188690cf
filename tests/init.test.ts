import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect } from "vitest";
import { has, liveShell } from "./support/live-shell.ts";
import { gate } from "./support/mock-provider.ts";
import { KEYS } from "./support/terminal.ts";
import { testWith } from "./support/yo.ts";

const [CMD_KEY, EXPLAIN_KEY] = ["\x1bm", "\x1b;"];
const VI_MODE = { bash: "set -u -o vi", zsh: "set -u; bindkey -v", fish: "fish_vi_key_bindings" };

describe.each(["bash", "zsh", "fish", "pwsh"])("in %s", (name) => {
  const test = testWith(name);

  test("a question is asked as typed, and nothing in it runs", async () => {
    const shell = await liveShell(name);
    for (const question of [
      "what's ls -la?",
      "what's the user's name",
      "what is a shell (in short)?",
      'what does " mean',
      "what does cd build && touch ran do",
      "why is $HOME rejected",
      "why do two  spaces, @a, %self and =ls matter",
      "what's $(touch ran) `touch ran` (touch ran); touch ran && a | touch ran > ran !! \\ ~ {a,b} # do?",
    ]) {
      expect(await shell.ask(`yo ${question}`)).toBe(question);
    }
    expect(has(shell, "ran")).toBe(false);
  });

  test("fix is told the last command and its status, and no other program is", async () => {
    const shell = await liveShell(name);
    await shell.enter("sh -c 'exit 37'");
    for (const line of ["yo fix | cat", "echo output | yo fix | cat"]) {
      shell.mock.reply("true");
      expect(await shell.ask(line)).toMatch(/sh -c 'exit 37'.*\b37\b|\b37\b.*sh -c 'exit 37'/s);
    }
    expect(await shell.enter("env | grep -c '^YO_[HLS]'")).toBe("0");
  });

  test("the first Tab completes, and so does the second", async () => {
    const shell = await liveShell(name);
    shell.type(`yo histo${KEYS.tab}`);
    await shell.line("yo history");
    // PowerShell adds no space after a completed word.
    shell.type(`${name === "pwsh" ? " " : ""}sea${KEYS.tab}`);
    await shell.line("yo history search");
  });
});

describe.each(["bash", "zsh", "fish"])("in %s", (name) => {
  const test = testWith(name);

  test("pipes, redirects, variables, options and globs keep their meaning", async () => {
    const shell = await liveShell(name, { env: { TOPIC: "two words" } });
    shell.box.write("a.md", "File contents.");
    expect(await shell.ask("yo what's this < a.md")).toContain("File contents.");
    expect(await shell.ask("echo piped in | yo what's wrong?")).toMatch(/piped in.*what's wrong\?|wrong\?.*piped in/s);
    expect(await shell.enter("yo are you there? now | tr a-z A-Z")).toContain("HELLO FROM THE MOCK.");
    expect(await shell.ask('yo "$TOPIC" > out')).toBe("two words");
    expect(readFileSync(join(shell.box.home, "out"), "utf8")).toBe("Hello from the mock.\n");
    expect(await shell.ask("yo -m other-model what's up")).toBe("what's up");
    expect(shell.mock.requests.at(-1).model).toBe("other-model");
    expect(await shell.ask("yo summarize *.md")).toContain("File contents.");
  });

  test("a paste after a question is part of it", async () => {
    const shell = await liveShell(name);
    const question = "why does this fail:\ntouch ran\n\necho it's $HOME";
    expect(await shell.ask(`\x1b[200~yo ${question}\x1b[201~`)).toBe(question);
    expect(has(shell, "ran")).toBe(false);
  });

  test("continuation lines and other pastes are untouched", async () => {
    const shell = await liveShell(name);
    await shell.enter('echo "one\ryo what\'s up?" > continued');
    expect(readFileSync(join(shell.box.home, "continued"), "utf8")).toBe("one\nyo what's up?\n");
    await shell.enter('\x1b[200~echo "two\nyo what\'s up?" > pasted\x1b[201~');
    expect(readFileSync(join(shell.box.home, "pasted"), "utf8")).toBe("two\nyo what's up?\n");
  });

  const own =
    name === "fish" ? "set YO_CMD_KEY \\cg; set YO_EXPLAIN_KEY \\ct" : "YO_CMD_KEY='\\C-g' YO_EXPLAIN_KEY='\\C-t'";
  for (const [mode, options, cmdKey, explainKey] of [
    ["emacs mode", {}, CMD_KEY, EXPLAIN_KEY],
    ["vi mode, loaded twice", { before: `${VI_MODE[name]}; ${own}`, twice: true }, "\x07", "\x14"],
  ]) {
    test(`the keys propose and explain, and run nothing, in ${mode}`, async () => {
      const shell = await liveShell(name, options);
      shell.mock.reply("touch made");
      shell.type(`make the user's file${cmdKey}`);
      await shell.line("touch made");
      expect(shell.mock.requests.at(-1).messages.at(-1).text).toContain("make the user's file");
      shell.type(explainKey);
      await shell.waitFor(/timestamps|modification/i);
      await shell.line("touch made");
      expect(has(shell, "made")).toBe(false);
      await shell.enter("-edited");
      expect(has(shell, "made-edited")).toBe(true);
      expect(await shell.ask("yo what's up?")).toBe("what's up?");
    });
  }

  test("the line is kept when yo fails or is interrupted", async () => {
    const shell = await liveShell(name);
    shell.mock.reply({ status: 400, message: "Not today" });
    shell.type(`echo kept${CMD_KEY}`);
    await shell.waitFor("Not today");
    await shell.line("echo kept");
    const hold = gate();
    shell.mock.reply({ chunks: ["touch", " made"], hold });
    shell.type(CMD_KEY);
    await shell.waitFor(() => shell.mock.requests.length === 2);
    shell.type(KEYS.ctrlC);
    // Keys typed while yo is ending may be dropped with the interrupt.
    await Bun.sleep(500);
    hold.release();
    shell.type(" still");
    await shell.line("echo kept still");
  });

  test("the keys can be changed", async () => {
    const before = name === "fish" ? "set YO_CMD_KEY \\cg" : "YO_CMD_KEY='\\C-g'";
    const shell = await liveShell(name, { before });
    shell.mock.reply("echo moved");
    shell.type("say so\x07");
    await shell.line("echo moved");
  });
});
