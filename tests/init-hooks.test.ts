import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { version } from "../package.json";
import { liveShell } from "./support/live-shell.ts";
import { commandsIn, parsePowerShell, powerShellErrors } from "./support/powershell.ts";
import { KEYS } from "./support/terminal.ts";
import { executable, sandbox, testWith } from "./support/yo.ts";

/** Puts a program in yo's place that prints what the shell tells it. */
async function spied(name, options) {
  const shell = await liveShell(name, options);
  shell.box.write("spy/yo", '#!/bin/sh\necho "$YO_SHELL <$YO_LAST_COMMAND> <$YO_LAST_STATUS>"\n', 0o755);
  await shell.enter('export PATH="$HOME/spy:$PATH"');
  return shell;
}

describe("bash", () => {
  const test = testWith("bash");

  for (const hook of ["PROMPT_COMMAND='SEEN'", "PROMPT_COMMAND=(: 'SEEN')"]) {
    test(`keeps $?, $_, PIPESTATUS, a DEBUG trap and ${hook}`, async () => {
      const seen = 'seen="$? ${PIPESTATUS[*]}"';
      const before = `set -u; ${hook.replace("SEEN", seen)}; trap 'traced=1 : "$_"' DEBUG`;
      const shell = await liveShell("bash", { before, twice: true });
      await shell.enter("true | (exit 3) | (exit 4)");
      expect(await shell.enter('echo "$? ${PIPESTATUS[*]}, $seen"')).toBe("4 0 3 4, 4 0 3 4");
      await shell.enter(": last-word");
      expect(await shell.enter('echo "$_"')).toBe("last-word");
      expect(await shell.enter("trap -p DEBUG")).toContain("traced=1");
    });
  }

  for (const before of ["HISTCONTROL=ignoreboth", "set +o history"]) {
    test(`never reports an older command under ${before}`, async () => {
      const shell = await spied("bash", { before });
      await shell.enter("(exit 3)");
      await shell.enter(" (exit 4)");
      await shell.enter("");
      await shell.enter("given up", KEYS.ctrlC);
      expect(await shell.enter("yo fix")).toBe("bash < (exit 4)> <4>");
      await shell.enter("echo )");
      expect(await shell.enter("yo fix")).toBe("bash <echo )> <2>");
      // Ctrl-O accepts a line without Enter.
      await shell.enter("(exit 5)", "\x0f");
      const wanted = before.includes("+o") ? "bash <> <>" : "bash <(exit 5)> <5>";
      expect(await shell.enter(`${KEYS.ctrlU}yo fix`)).toBe(wanted);
    });
  }

  test("records what history expansion made, and not the input of read -e", async () => {
    const shell = await spied("bash");
    await shell.enter("false");
    await shell.enter("env !!");
    expect(await shell.enter("yo fix")).toBe("bash <env false> <1>");
    shell.type("read -ep 'wo''rd: '\r");
    await shell.waitFor("word:");
    await shell.enter("secret");
    expect(await shell.enter("yo fix")).toBe("bash <read -ep 'wo''rd: '> <0>");
  });

  test("reads history where it cannot watch the line, but only a whole history", async () => {
    const shell = await spied("bash", { env: { TERM: "dumb" } });
    await shell.enter("(exit 3)");
    expect(await shell.enter("yo fix")).toBe("bash <(exit 3)> <3>");
    expect(await shell.enter("yo fix")).toBe("bash <(exit 3)> <>");
    await shell.enter("HISTCONTROL=ignorespace");
    expect(await shell.enter("yo fix")).toBe("bash <> <>");
  });

  test("keeps a macro that was bound to Enter", async () => {
    const shell = await liveShell("bash", { before: `bind '"\\C-m": " too\\C-j"'`, twice: true });
    expect(await shell.enter("echo this")).toBe("this too");
  });

  testWith("shellcheck")("is clean under shellcheck", async () => {
    const box = sandbox();
    const { stdout: stdin } = await box.run(["init", "bash"]);
    expect(await box.exec("shellcheck", ["-"], { stdin })).toMatchObject({ code: 0, stdout: "" });
  });
});

testWith("zsh")("zsh keeps $?, $_, pipestatus, precmd and wrapped widgets", async () => {
  const shell = await liveShell("zsh", {
    before: `precmd() { seen=$? }; mine() { (( ++accepted )); zle .accept-line }; zle -N accept-line mine
      alias -g G='| touch ran'`,
    after: "zle-line-finish() { finished=yes }; zle -N zle-line-finish; autoload -Uz compinit; compinit -u -D",
    twice: true,
  });
  await shell.enter("true | (exit 3) | (exit 4)");
  expect(await shell.enter('echo "$? $pipestatus, $seen $accepted $finished"')).toBe("4 0 3 4, 4 2 yes");
  await shell.enter(": last-word");
  expect(await shell.enter('echo "$_"')).toBe("last-word");
  expect(await shell.ask("yo what's G for")).toBe("what's G for");
  shell.type(`yo histo${KEYS.tab}`);
  await shell.line("yo history");
});

testWith("fish")("fish keeps $status, $pipestatus and a binding of Enter", async () => {
  const before = "function fish_user_key_bindings; bind \\r 'set -ga pressed x; commandline -f execute'; end";
  const shell = await liveShell("fish", { before, twice: true });
  await shell.enter("true | sh -c 'exit 3' | sh -c 'exit 4'");
  expect(await shell.enter('echo "$status $pipestatus $pressed"')).toBe("4 0 3 4 x x");
  expect(await shell.ask("yo what's up?")).toBe("what's up?");
});

for (const [name, line] of [
  ["bash", 'set -eu; eval "$(yo init bash)"; yo -V; echo "${PROMPT_COMMAND-}"'],
  ["zsh", 'set -eu; eval "$(yo init zsh)"; yo -V; echo "${precmd_functions-}"'],
  ["fish", "yo init fish | source; yo -V; functions --handlers | string match '*__yo*'; true"],
]) {
  testWith(name)(`a ${name} script gets the function and no hooks`, async () => {
    const box = sandbox({ env: { PATH: `${dirname(executable)}:${process.env.PATH}` } });
    const result = await box.exec(name, ["-c", line]);
    expect([result.code, result.stderr, result.stdout.trimEnd()]).toEqual([0, "", `yo ${version}`]);
  });
}

test("the PowerShell script parses, and is ASCII for 5.1", async () => {
  const { stdout } = await sandbox().run(["init", "powershell"]);
  expect(powerShellErrors(stdout)).toEqual([]);
  expect(commandsIn(parsePowerShell(stdout))).toContain("Set-PSReadLineKeyHandler");
  expect(stdout).toMatch(/^[\n -~]+$/);
});

test("an unknown shell is a usage error that lists the known ones", async () => {
  const result = await sandbox().run(["init", "csh"]);
  expect(result).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining("bash, zsh, fish, powershell") });
});
