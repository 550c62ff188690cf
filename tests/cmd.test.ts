import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { gate, mockProvider } from "./support/mock-provider.ts";
import { KEYS, startInTerminal, yoInTerminal } from "./support/terminal.ts";
import { executable, root, sandbox, testWith } from "./support/yo.ts";

const fenced = (command) => `\`\`\`sh\n${command}\n\`\`\``;
const paste = (text) => `\x1b[200~${text}\x1b[201~`;
const MENU = /\[q\] cancel$/;

async function user(...replies) {
  const mock = await mockProvider();
  mock.reply(...replies);
  const box = sandbox({ config: mock.config(), env: { MANPATH: join(root, "tests/fixtures/man") } });
  const asked = () => mock.requests.filter(({ method }) => method === "POST");
  const has = (name) => existsSync(join(box.home, name));
  async function offered(options) {
    const terminal = yoInTerminal(box, ["cmd", "do", "it"], options);
    await terminal.waitFor(MENU);
    return terminal;
  }
  return { box, asked, has, offered };
}

async function press(terminal, keys, wanted) {
  terminal.type(keys);
  return terminal.waitFor(wanted);
}

describe("in a pipe", () => {
  test("prints the bare command, written for the user's shell, and does not run it", async () => {
    const { box, asked, has } = await user(`Sure.\n${fenced("touch made")}`);
    const result = await box.run(["cmd", "make", "it"], { env: { YO_SHELL: "zsh" } });
    expect(result).toMatchObject({ code: 0, stdout: "touch made\n" });
    expect(asked().map(({ system }) => system)).toEqual([expect.stringContaining("shell is zsh")]);
    expect(has("made")).toBe(false);
  });

  test("reports a high risk in the object and on standard error", async () => {
    const { box } = await user("rm -r old");
    const { json, stderr } = await box.json(["cmd", "tidy"]);
    expect(json).toMatchObject({ ok: true, command: "rm -r old", risk: "high", warnings: [], conversation: 1 });
    expect(stderr).toContain("High risk");
  });

  test("asks once more on a miss, with the options that exist, and sums the usage", async () => {
    const { box, asked } = await user("ls --bogus", "ls -l");
    const { json } = await box.json(["cmd", "list"]);
    expect(json).toMatchObject({ command: "ls -l", warnings: [], usage: { input: 22, output: 14 } });
    expect(asked()[1].messages.at(-1).text).toMatch(/--bogus.*<options>.*--all/s);
  });

  test.each([
    ["is still wrong", "ls --bogus"],
    ["fails", { status: 400 }],
    ["is cut", { text: "ls", finish: "length" }],
    ["has no command", "I am sorry."],
  ])("warns when the second answer %s", async (_, second) => {
    const { box, asked } = await user("ls --bogus", second);
    const result = await box.run(["cmd", "list"]);
    expect(result).toMatchObject({ code: 0, stdout: "ls --bogus\n" });
    expect(result.stderr).toMatch(/warning: .*--bogus/);
    expect(asked()).toHaveLength(2);
  });

  test.each([
    [{ text: "rm -r old", finish: "length" }, "token cap"],
    ["Which folder do you mean?", "Which folder"],
  ])("prints nothing for %j", async (reply, said) => {
    const { box } = await user(reply);
    expect(await box.run(["cmd", "tidy"])).toMatchObject({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining(said),
    });
  });

  test("warns of a masked secret and of hidden characters", async () => {
    const { box, asked } = await user(fenced("echo \x1b[8m'[REDACTED]'\u200b\u202e"));
    const { json } = await box.json(["cmd", `print ghp_${"a1B2c3".repeat(6)}`]);
    expect(asked()[0].messages[0].text).toBe("print [REDACTED]");
    expect(json.command).toBe("echo '[REDACTED]'");
    expect(json.warnings).toEqual([expect.stringContaining("Hidden"), expect.stringContaining("masked")]);
  });

  test("takes -f, -s, -c and --dry-run", async () => {
    const { box, asked } = await user("ls");
    await box.run(["cmd", "-f", box.write("notes.txt", "remember this"), "list"]);
    const { stdout } = await box.run(["cmd", "-c", "-s", "Be terse", "--dry-run", "longer"]);
    for (const text of ["remember this", "Be terse", "one shell command", "longer"]) expect(stdout).toContain(text);
    expect(asked()).toHaveLength(1);
  });

  test("needs a task and a model", async () => {
    expect((await sandbox().json(["cmd"])).json.error.code).toBe("usage");
    expect((await sandbox().json(["cmd", "list"])).json.error.code).toBe("no_model");
  });
});

describe("on a terminal", () => {
  for (const shell of ["bash", "zsh", "fish"]) {
    testWith(shell)(`runs in ${shell} and takes its exit code`, async () => {
      const { offered } = await user(fenced(`echo "in:$BASH_VERSION:$ZSH_VERSION:$FISH_VERSION:$YO_SHELL."; exit 7`));
      const terminal = await offered({ env: { YO_SHELL: shell } });
      terminal.type("r");
      if (/Type yes/.test(await terminal.waitFor(/^in:|Type yes/m))) terminal.type("yes\r");
      expect(await terminal.exitCode()).toBe(7);
      expect(terminal.text()).toMatch(
        { bash: /^in:\d.*:::\.$/m, zsh: /^in::\d.*::\.$/m, fish: /^in:::\d.*:\.$/m }[shell],
      );
    });
  }

  test("ignores early keys, Enter and pastes", async () => {
    const hold = gate();
    const { box, asked, has } = await user({ text: "touch made", hold });
    const terminal = yoInTerminal(box, ["cmd", "make"]);
    await terminal.waitFor(() => asked().length > 0);
    await press(terminal, "r", "r");
    hold.release();
    await terminal.waitFor(MENU);
    for (const keys of [KEYS.enter, paste("r"), "r\r", "run"]) {
      terminal.type(keys);
      await Bun.sleep(250);
    }
    terminal.type(KEYS.escape);
    expect(await terminal.exitCode()).toBe(130);
    expect(has("made")).toBe(false);
  });

  test.each([
    ["yes", 0],
    ["y", 130],
    [paste("yes"), 130],
  ])("a high risk answered with %j exits with %i", async (answer, code) => {
    const { box, offered, has } = await user("rm old");
    box.write("old", "");
    const terminal = await offered();
    expect(await press(terminal, "r", "Type yes")).toContain("High risk");
    terminal.type(answer + KEYS.enter);
    expect(await terminal.exitCode()).toBe(code);
    expect(has("old")).toBe(code !== 0);
  });

  test("checks an edited command, and revises from it", async () => {
    const { offered, asked, has } = await user("touch one", "touch two");
    const terminal = await offered();
    await press(terminal, "e", "Edit: touch one");
    await press(terminal, "; rm one\r", /High risk.*cancel$/s);
    await press(terminal, "v", "Change:");
    await press(terminal, "call it two\r", /^touch two.*cancel(?!.)/ms);
    expect(asked()[1].messages.at(-1).text).toMatch(/touch one; rm one.*call it two/s);
    terminal.type("r");
    expect(await terminal.exitCode()).toBe(0);
    expect([has("one"), has("two")]).toEqual([false, true]);
  });

  test("edits a command of several lines without changing the rest", async () => {
    const { offered } = await user(fenced("for n in 1 2; do\n\techo n$n \\\n  end\ndone"));
    const terminal = await offered({ columns: 40 });
    await press(terminal, "e", "Edit: for");
    await press(terminal, " | tr n N\r", /tr n N.*cancel$/s);
    await press(terminal, "r", "N1 eNd\nN2 eNd");
  });

  test("only prints under --json, and copies with --copy", async () => {
    const { box, has } = await user("touch one");
    const terminal = yoInTerminal(box, ["cmd", "--json", "--copy", "make"]);
    expect(await terminal.exitCode()).toBe(0);
    expect(terminal.raw()).toContain('"command":"touch one"');
    expect(terminal.raw()).toContain(btoa("touch one"));
    expect(has("one")).toBe(false);
  });

  test("keeps the command when a revision fails, and copies it", async () => {
    const { offered, has } = await user("touch one", { status: 400 });
    const terminal = await offered();
    await press(terminal, "v", "Change:");
    await press(terminal, "more\r", /error.*touch one.*cancel$/s);
    terminal.type("c");
    expect(await terminal.exitCode()).toBe(0);
    expect(terminal.raw()).toContain(btoa("touch one"));
    expect(has("one")).toBe(false);
  });

  test.each(['"$0" cmd read', 'echo r | "$0" cmd read'])("gives the terminal to the command under %s", async (line) => {
    const { box } = await user(fenced('echo ready; read -r word; echo "got $word"'));
    const terminal = startInTerminal("bash", ["-c", line, executable], { env: box.env, cwd: box.home });
    await terminal.waitFor(MENU);
    await press(terminal, "r", /^ready/m);
    await press(terminal, "hello\r", /^hello\ngot hello/m);
    expect(await terminal.exitCode()).toBe(0);
  });

  const OUTLASTS_CTRL_C = '#!/bin/sh\ntrap \'sleep 1; echo "# done" >> "$1"; exit $2\' INT\necho ready\nread line\n';

  test.each([
    ["./slow log 5", 5],
    ["echo ready; read -r word", 130],
  ])("leaves Ctrl-C to %s", async (command, code) => {
    const { box, offered } = await user(fenced(command));
    box.write("slow", OUTLASTS_CTRL_C, 0o755);
    const terminal = await offered();
    await press(terminal, "r", /^ready/m);
    terminal.type(KEYS.ctrlC);
    expect(await terminal.exitCode()).toBe(code);
  });

  test("leaves Ctrl-C to an editor too", async () => {
    const { box } = await user();
    box.write("slow", OUTLASTS_CTRL_C.replace("$2", "0"), 0o755);
    const terminal = yoInTerminal(box, ["config", "edit"], { env: { EDITOR: "sh slow" } });
    await terminal.waitFor("ready");
    terminal.type(KEYS.ctrlC);
    expect(await terminal.exitCode()).toBe(0);
    expect(readFileSync(box.configFile, "utf8")).toContain("# done");
  });

  test("renders the model's words behind a key, and shows the command as it is", async () => {
    const { offered } = await user(`Try **this** one:\n${fenced("ls **a**")}`);
    const terminal = await offered();
    expect(terminal.screen().trim()).toMatch(/^ls \*\*a\*\*\s+\[r\].*cancel$/);
    await press(terminal, "x", /^Try this one:\s+ls \*\*a\*\*$/m);
  });

  test("keeps the command in sight when its parts fill the window", async () => {
    const { offered } = await user("ls -la a b c d e f g h");
    const terminal = await offered({ columns: 40, rows: 10 });
    const before = terminal.text();
    await press(terminal, "x", () => terminal.text().match(/cancel/g).length === 2);
    expect(terminal.screen()).toContain("ls -la a b c d e f g h");
    expect([before, terminal.text()].map((text) => /^ *-l\b/m.test(text))).toEqual([false, true]);
  });

  test("says that a cd cannot last without the integration", async () => {
    const { offered } = await user(fenced("cd /tmp"));
    const screen = (await offered()).screen();
    expect(screen).toMatch(/"cd" will not last.*yo\s+setup/s);
    expect(screen).not.toContain("[p]");
  });
});

describe("with the shell integration", () => {
  test.each([
    ["r", "run"],
    ["p", "edit"],
  ])("%s hands the command to the shell to %s", async (key, action) => {
    const { box, offered, has } = await user(fenced("touch made\ncd /tmp"));
    const file = join(box.home, "state/next");
    const terminal = await offered({ env: { YO_HANDOFF: file } });
    terminal.type(key);
    expect(await terminal.exitCode()).toBe(0);
    expect(readFileSync(file, "utf8")).toBe(`${action}\ntouch made\ncd /tmp\n`);
    expect([file, join(file, "..")].map((path) => statSync(path).mode & 0o777)).toEqual([0o600, 0o700]);
    expect(has("made")).toBe(false);
    expect(terminal.text()).not.toContain("Note:");
  });

  test("hands nothing over without a yes to a high risk", async () => {
    const { box, offered, has } = await user("rm old");
    const terminal = await offered({ env: { YO_HANDOFF: join(box.home, "next") } });
    await press(terminal, "r", "Type yes");
    terminal.type("no\r");
    expect(await terminal.exitCode()).toBe(130);
    expect(has("next")).toBe(false);
  });

  test("runs the command itself when the file cannot be written, without the shell's variables", async () => {
    const { box, offered } = await user(fenced('echo "got:$YO_HANDOFF:$YO_SESSION."'));
    box.write("file", "");
    const terminal = await offered({ env: { YO_HANDOFF: join(box.home, "file/next"), YO_SESSION: "1" } });
    expect(await press(terminal, "r", /^got:/m)).toMatch(/cannot go to your shell.*^got::\.$/ms);
  });
});
