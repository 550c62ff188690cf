// A command accepted from `yo cmd` or `yo fix` belongs to the user's own shell.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect } from "vitest";
import { has, liveShell } from "./support/live-shell.ts";
import { KEYS } from "./support/terminal.ts";
import { testWith } from "./support/yo.ts";

const POSIX = { alias: "alias greet='echo hello-from'", set: "export KEPT=yes", status: "$?", kept: "$KEPT" };
const SYNTAX = {
  bash: POSIX,
  zsh: { ...POSIX, alias: `setopt noclobber nounset; ${POSIX.alias}` },
  fish: { ...POSIX, set: "set -x KEPT yes", status: "$status" },
  pwsh: {
    alias: `Set-StrictMode -Version Latest; function greet { "hello-from $args" }`,
    set: "$env:KEPT = 'yes'",
    status: "$LASTEXITCODE",
    kept: "$env:KEPT",
  },
};

/** A shell may draw one more prompt for the command, so these tests do not count prompts. */
async function start(name, options) {
  const shell = await liveShell(name, options);
  const lastPrompt = (screen) => Number(/\[(\d+)\]>$/.exec(screen)?.[1] ?? 0);
  async function run(line) {
    const before = lastPrompt(shell.screen());
    shell.type(`${line}\r`);
    await shell.waitFor((screen) => lastPrompt(screen) > before);
  }
  async function choose(line, command, key, wanted) {
    shell.mock.reply(command);
    const menus = (screen) => screen.split("cancel").length;
    const before = menus(shell.screen());
    shell.type(`${line}\r`);
    await shell.waitFor((screen) => menus(screen) > before);
    shell.type(key);
    const confirms = (screen) => screen.endsWith("yes to run it:");
    if (confirms(await shell.waitFor((screen) => confirms(screen) || wanted.test(screen)))) shell.type("yes\r");
    await shell.waitFor(wanted);
  }
  /** Accepts a command, and waits for the prompt that follows its output. */
  const accept = (line, command, output) =>
    choose(line, command, "r", new RegExp(`^${output}\\n\\[\\d+\\]>(?![^])`, "m"));
  async function asked(line) {
    await run(line);
    return shell.mock.requests.at(-1).messages.at(-1).text;
  }
  return { ...shell, run, choose, accept, asked };
}

describe.each(Object.keys(SYNTAX))("in %s", (name) => {
  const test = testWith(name);
  const { alias, set, status, kept } = SYNTAX[name];

  test("cd, a variable and an alias work, Up recalls the command, and fix is about it", async () => {
    const shell = await start(name, { before: alias });
    shell.box.write("sub/inside", "");
    const command = `cd sub; ${set}; greet 'é!x'; sh -c 'exit 7'`;
    await shell.accept("yo cmd go there", command, "hello-from é!x");
    shell.type(KEYS.up);
    await shell.waitFor((screen) => screen.endsWith(`> ${command}`));
    shell.type(KEYS.down);
    await shell.waitFor(/\]>$/);
    await shell.run("yo what is a shell");
    await shell.run("echo a | yo what is this | cat");
    shell.mock.reply("true");
    expect(await shell.asked("yo fix | cat")).toMatch(/\b7\b.*cd sub; |cd sub; .*\b7\b/s);
    await shell.run(`echo "kept=${kept}"; /bin/ls`);
    expect(shell.screen()).toMatch(/^kept=yes\ninside$/m);
  });

  test("after a pipe into fix, the command has the terminal and gives the status", async () => {
    const shell = await start(name);
    await shell.run("sh -c 'exit 3'");
    await shell.accept("echo broken 2>&1 | yo fix", "sh -c 'test -t 0 && echo terminal; exit 9'", "terminal");
    await shell.run(`echo "status=${status}"`);
    expect(shell.screen()).toMatch(/^status=9$/m);
  });

  test("the rest of the line waits for the command, and heeds its status", async () => {
    const shell = await start(name);
    await shell.accept('yo cmd "try it" && echo wrong || echo right', "sh -c 'echo first; exit 1'", "first\\nright");
  });

  test("a command of several lines runs whole, and one stopped by Ctrl-C is still the last command", async () => {
    const shell = await start(name);
    await shell.accept("yo cmd two things", "echo one\necho two", "one\ntwo");
    await shell.choose("yo cmd wait", "sh -c 'echo waiting; sleep 60'", "r", /^waiting$/m);
    shell.type(KEYS.ctrlC);
    await shell.waitFor(/\]>$/);
    expect(await shell.asked("yo --last what was that")).toContain("sleep 60");
  });

  test("a command can be left on the prompt, and a stale one is never run", async () => {
    const shell = await start(name);
    await shell.choose("yo cmd make a file", "touch made", "p", /\]> touch made$/);
    expect(has(shell, "made")).toBe(false);
    shell.type("-edited\r");
    await shell.waitFor(/made-edited\n\[\d+\]>$/);
    expect(has(shell, "made-edited")).toBe(true);

    const [file] = readdirSync(join(shell.box.home, ".cache/yo/shells")).filter((each) => each.endsWith(".command"));
    expect(file).toMatch(/^[A-Za-z0-9-]+\.command$/);
    expect(readFileSync(join(shell.box.home, ".cache/yo/shells", file), "utf8")).toBe("");
    shell.box.write(`.cache/yo/shells/${file}`, "run\ntouch stale\n");
    await shell.run("yo --version");
    await shell.run("echo later");
    expect(has(shell, "stale")).toBe(false);
  });

  test("yo behind an alias leaves the record alone, and a failed yo config is recorded", async () => {
    const shell = await start(name, { before: name === "pwsh" ? "Set-Alias ask yo" : "alias ask=yo" });
    await shell.run("sh -c 'exit 37' 'a; yo b'");
    await shell.run("ask what is a shell");
    await shell.run("ask what is a shell | cat");
    shell.mock.reply("true");
    expect(await shell.asked("ask fix | cat")).toContain("sh -c 'exit 37'");
    await shell.run("yo config get no-such-key");
    shell.mock.reply("true");
    expect(await shell.asked("yo fix | cat")).toContain("yo config get no-such-key");
  });
});
