// Types questions, and lines that do mean a pipe, a redirect or a variable, into real shells that have loaded yo init.
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect } from "vitest";
import { liveShell } from "./support/live-shell.ts";
import { executable, root, temporaryFolder, testWith } from "./support/yo.ts";

const linesOf = (name) =>
  readFileSync(join(root, "tests/fixtures/prompt", name), "utf8")
    .replace(/\n$/, "")
    .split("\n");
const QUESTIONS = linesOf("questions.txt");
/** `asked` is the question, or after `*` a part of the request. `result` is `file NAME`, `ran LINE` or `shows TEXT`. */
const SHELL_LINES = linesOf("shell-lines.tsv")
  .slice(1)
  .map((row) => row.split("\t"));
const STAND_INS = `rm curl wget sudo touch chmod docker ssh git make reboot sleep xargs tar find ls ps
  less sort pbcopy xclip jq`.split(/\s+/);
const NOT_POWERSHELL = / < |^A=|time yo|command yo/;
const FILES = { "a.md": "Alpha text.", "b.md": "Beta text.", "a.txt": "a", "b.txt": "b", "notes.txt": "notes" };

async function recordedShell(name) {
  const bin = temporaryFolder();
  const log = join(bin, "log");
  const PATH = `${bin}:${dirname(executable)}:${process.env.PATH}`;
  const env = {
    PATH,
    DB_PASS: "hunter2",
    TOPIC: "two words",
    TARGET: "target.txt",
    FLAGS: "--raw",
    MODEL: "other-model",
  };
  const shell = await liveShell(name, { env });
  // Written after the shell has started, so that its own start-up uses the real programs.
  for (const program of STAND_INS) {
    const filter = /less|sort|pbcopy|xclip|jq|curl/.test(program) ? "[ -t 0 ] || cat" : "";
    writeFileSync(join(bin, program), `#!/bin/sh\necho ${program} "$@" >> '${log}'\n${filter}\n`, { mode: 0o755 });
  }
  if (name === "bash" || name === "zsh") await shell.enter("hash -r");
  const { home } = shell.box;

  /** Enters a line in a folder that holds `FILES`, and returns all that came of it. */
  async function play(line) {
    for (const [file, text] of Object.entries(FILES)) shell.box.write(file, text);
    writeFileSync(log, "");
    const count = shell.mock.requests.length;
    const shown = await shell.enter(line);
    const written = readdirSync(home).filter(
      (file) =>
        !file.startsWith(".") &&
        statSync(join(home, file)).isFile() &&
        readFileSync(join(home, file), "utf8") !== FILES[file],
    );
    const empty = written.filter((file) => statSync(join(home, file)).size === 0);
    for (const file of written) rmSync(join(home, file));
    const asked =
      shell.mock.requests
        .slice(count)
        .flatMap(({ messages = [] }) => messages)
        .at(-1)?.text ?? "";
    return { asked, written, empty, shown, ran: readFileSync(log, "utf8").split("\n").filter(Boolean) };
  }
  return play;
}

describe.each(["bash", "zsh", "fish", "pwsh"])("in %s", (name) => {
  const test = testWith(name);

  test("every question arrives as typed, runs nothing and writes nothing", { timeout: 300_000 }, async () => {
    const play = await recordedShell(name);
    for (const question of QUESTIONS) {
      const { asked, written, ran } = await play(`yo --no-manuals ${question}`);
      expect({ asked, written, ran }).toEqual({ asked: question, written: [], ran: [] });
    }
  });

  test("a pipe, redirect or variable that is meant keeps its meaning", { timeout: 300_000 }, async () => {
    const play = await recordedShell(name);
    for (const [typed, wanted, result = ""] of SHELL_LINES) {
      if (name === "pwsh" && NOT_POWERSHELL.test(typed)) continue;
      const line =
        name === "pwsh" ? typed.replace(/\$(?=TOPIC|TARGET|FLAGS|MODEL)/, "$env:").replace("@-", "'@-'") : typed;
      const { asked, written, empty, shown, ran } = await play(line);
      const [, kind, what] = /^(\w*) ?(.*)$/.exec(result);
      if (wanted.startsWith("*")) expect.soft(asked, line).toContain(wanted.slice(1));
      else expect.soft(asked, line).toBe(wanted);
      expect.soft({ written, empty }, line).toEqual({ written: kind === "file" ? [what] : [], empty: [] });
      expect
        .soft(
          ran.filter((entry) => entry !== "sort -r"),
          line,
        )
        .toEqual(kind === "ran" ? [what] : []);
      if (kind === "shows") expect.soft(shown, line).toContain(what);
    }
  });
});
