// A line that is not yo's behaves as if yo were not loaded. init-bash.test.ts does the same for bash.
import { describe, expect } from "vitest";
import { has, liveShell } from "./support/live-shell.ts";
import { expectSameScreen, processesStarted } from "./support/same-screen.ts";
import { KEYS } from "./support/terminal.ts";
import { temporaryFolder, testWith } from "./support/yo.ts";

const { up, ctrlC, escape: esc } = KEYS;
/** Enters a line, and waits for its output and the next prompt. */
const prints = (keys, output) => [`${keys}\r`, new RegExp(`^${output}.*\\n\\[\\d+\\]>(?![^])`, "m")];

const SHELLS = {
  zsh: {
    status: "$?",
    vi: "bindkey -v",
    hooks: `precmd() { echo "after $?" }; preexec() { echo "before $1" }; alias -g UP='| tr a-z A-Z'
      mine() { BUFFER+=' mine'; zle accept-line }; zle -N mine; bindkey '^M' mine
      zle-line-finish() { BUFFER+=" $WIDGET"; return 1 }; zle -N zle-line-finish`,
    hooked: [prints("echo a UP; echo b", "b mine zle-line-finish\\nafter 0")],
    own: [
      prints("echo !!", "echo yo what"),
      prints("^echo^echo again", "again echo"),
      prints("echo a!nothing", "zsh: event not found"),
      prints("echo )", "zsh: parse error"),
      prints("true | false; echo $pipestatus $_", "0 1"),
    ],
  },
  fish: {
    status: "$status",
    vi: "fish_vi_key_bindings",
    hooks: `function before --on-event fish_preexec; echo "before $argv"; end; abbr -a hi echo hello
      function mine; commandline -f expand-abbr execute; set -ga pressed x; end; bind \\r mine`,
    hooked: [prints("hi", "hello"), prints("hi $pressed", "hello x x")],
    own: [
      prints("abbr -a hi echo hello; echo added", "added"),
      prints("hi", "hello"),
      ["echo )\r", "Unexpected"],
      ctrlC,
      prints("true | false; echo $pipestatus", "0 1"),
    ],
  },
  pwsh: {
    status: "$?",
    vi: "Set-PSReadLineOption -EditMode Vi",
    hooks: `Set-PSReadLineKeyHandler Enter { $line = [Microsoft.PowerShell.PSConsoleReadLine]
      $line::Insert(' mine'); $line::AcceptLine() }`,
    hooked: [prints("echo a", "a\\nmine")],
    own: [prints("sh -c 'echo out; exit 5'", "out"), prints('"$? $LASTEXITCODE $($Error.Count) $$"', "False 5 0")],
  },
};

describe.each(Object.keys(SHELLS))("in %s", (name) => {
  const test = testWith(name);
  const { status, vi, hooks, hooked, own } = SHELLS[name];

  test("ordinary lines look the same with and without yo", async () => {
    await expectSameScreen(name, [
      ["printf id=%s 42\r", "id=42"],
      "\r",
      'echo "one\r',
      prints("yo what's two\"", "yo what's two"),
      "echo dropped",
      ctrlC,
      prints("sh -c 'echo failing; exit 3'", "failing"),
      prints(`echo "status ${status}"`, "status (3|False)"),
      up,
      up,
      prints("", "failing"),
      prints('echo "yo what is up?"', "yo what is up"),
      ...own,
    ]);
  });

  test("the user's hooks and Enter binding work as before", async () => {
    await expectSameScreen(name, hooked, { before: hooks });
  });

  test("in vi mode, Esc and then m or ; is not a key of yo's", async () => {
    const steps = ["echo one two", `${esc};`, "A three", `${esc}ma`, ctrlC, "\r", prints("echo end", "end")];
    await expectSameScreen(name, steps, { after: vi });
  });

  testWith(name, "strace")("a line that is not yo's starts no process", async () => {
    const lines = ["echo one", "echo yo 'what is' up", 'echo "yo there?" "(a)"', "cd ."];
    expect(await processesStarted(name, lines)).toBe(0);
    expect(await processesStarted(name, ["yo --version"])).toBeGreaterThan(0);
  });

  test("a line that yo fails to quote is kept and not run", async () => {
    const folder = temporaryFolder();
    const after = {
      zsh: `PATH=${folder}:$PATH`,
      fish: `set -p PATH ${folder}`,
      pwsh: `$env:PATH = "${folder}:$env:PATH"`,
    };
    await Bun.write(`${folder}/yo`, "#!/bin/sh\nexit 1\n");
    await Bun.$`chmod +x ${folder}/yo`;
    const shell = await liveShell(name, { after: after[name] });
    shell.type("yo what does a; touch ran\r");
    await shell.waitFor(/was not run.*\]> yo what does a; touch ran$/s);
    expect(has(shell, "ran")).toBe(false);
  });
});

const FAILING_HOOK = "fails() { (( ++calls )); return 1 }; autoload -Uz add-zle-hook-widget";

for (const [kind, line] of [
  ["widget", "zle -N zle-line-finish fails"],
  ["hook", "add-zle-hook-widget line-finish fails"],
]) {
  testWith("zsh")(`zsh quotes ahead of a line-finish ${kind} that fails, whenever it is defined`, async () => {
    const shell = await liveShell("zsh", { before: `${FAILING_HOOK}; ${line}` });
    expect(await shell.ask("yo what's new")).toBe("what's new");
    await shell.enter(line);
    expect(await shell.ask("yo what's old")).toBe("what's old");
    expect(await shell.enter("echo $calls")).toBe("4");
  });
}

testWith("zsh")("zsh neither corrects nor expands the words of a question", async () => {
  const shell = await liveShell("zsh", { before: "setopt correctall; alias -g G='| touch ran'" });
  shell.box.write("shells", "");
  for (const question of ["name a shell", "what is G for", "why is !important ignored", "is a == b or =ls"]) {
    expect(await shell.ask(`yo ${question}`)).toBe(question);
  }
  expect(await shell.enter("[[ -o correctall ]] && echo on")).toBe("on");
});

testWith("pwsh")("PowerShell quotes a line that the user's own Enter accepts", async () => {
  const before = "Set-PSReadLineKeyHandler Enter { [Microsoft.PowerShell.PSConsoleReadLine]::AcceptLine() }";
  const shell = await liveShell("pwsh", { before });
  expect(await shell.ask("yo what does a; touch ran do")).toBe("what does a; touch ran do");
});

testWith("zsh")("zsh quotes a question behind a wrapper, an assignment or a redirect", async () => {
  const shell = await liveShell("zsh");
  for (const start of ["timeout 60", 'A="b c"', "2>/dev/null", "true&&"]) {
    expect(await shell.ask(`${start} yo what's new`)).toBe("what's new");
  }
});

testWith("fish")("fish gives up Alt-M, and goes on quoting, when vi mode is turned on at the prompt", async () => {
  const shell = await liveShell("fish");
  await shell.enter("fish_vi_key_bindings");
  expect(await shell.enter("bind --user | string match -e __yo_cmd | count")).toBe("0");
  expect(await shell.ask("yo what's new")).toBe("what's new");
});

testWith("pwsh")("PowerShell records commands after PSReadLine is imported again", async () => {
  const shell = await liveShell("pwsh", { after: "Import-Module PSReadLine" });
  await shell.enter("sh -c 'exit 37'");
  expect(await shell.ask("yo --last what's wrong")).toMatch(/37.*exit 37|exit 37.*37/s);
});
