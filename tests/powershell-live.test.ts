// Where the integration and Tab completion differ in a real PowerShell 7. init.test.ts has the rest.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { completionBox, ODD_ROLES } from "./support/completion.ts";
import { has, liveShell } from "./support/live-shell.ts";
import { testWith } from "./support/yo.ts";

const test = testWith("pwsh");
const [CMD_KEY, EXPLAIN_KEY] = ["\x1bm", "\x1b/"];
const STRICT = "Set-StrictMode -Version Latest; $ErrorActionPreference = 'Stop'";

test("commas, numbers, options and curly quotes are asked as typed", async () => {
  const shell = await liveShell("pwsh");
  shell.box.write("matched", "");
  for (const question of [
    "what’s a café",
    "is it red, green, or blue",
    "what do awk -F:x and awk -F: y do",
    "what does sed -i.bak do",
    "compare ps -o pid,comm with cut -d, -f1 and gcc -Wl,-rpath",
    "sort 1kb, 0x10, 007,",
    "what does ls -la --color=auto or chmod 0644 do with 1kb or 0x10 or 1.50",
    "what's @a ~ * do?",
  ]) {
    expect(await shell.ask(`yo ${question}`)).toBe(question);
  }
});

test("pipes, redirects, variables, options and globs keep their meaning", async () => {
  const shell = await liveShell("pwsh", { before: STRICT, twice: true, env: { TOPIC: 'two "words"' } });
  expect(await shell.ask("echo 'piped é' | yo what's wrong?")).toMatch(/piped é.*what's wrong\?|wrong\?.*piped é/s);
  expect(await shell.enter("yo are you there | tr a-z A-Z")).toContain("HELLO FROM THE MOCK.");
  shell.box.write("a.md", "File contents.");
  for (const line of ["yo summarize *.md", "yo -f ~/a.md shorten this"]) {
    expect(await shell.ask(line)).toContain("File contents.");
  }
  expect(await shell.ask('yo compare "red", "green"')).toBe('compare "red", "green"');
  expect(await shell.ask("yo is (echo it) (1 + 2)")).toBe("is (echo it) (1 + 2)");
  expect(await shell.ask('yo "$env:TOPIC" > out')).toBe('two "words"');
  expect(readFileSync(join(shell.box.home, "out"), "utf8")).toBe("Hello from the mock.\n");
  expect(await shell.ask("yo -m other-model -T 0.5 what's up")).toBe("what's up");
  expect(shell.mock.requests.at(-1).model).toBe("other-model");
  await shell.enter("$PSNativeCommandArgumentPassing = 'Legacy'");
  expect(await shell.ask('yo "$env:TOPIC"')).toBe('two "words"');
});

test("an answer is rendered, and a failure shows in $? and $LASTEXITCODE", async () => {
  const shell = await liveShell("pwsh");
  shell.mock.reply("It is **bold**.");
  expect(await shell.enter("yo hello there")).toBe("It is bold.");
  await shell.enter("yo --no-such-option");
  expect(await shell.enter('"$? $LASTEXITCODE $succeeded"')).toBe("False 2 False");
  expect(await shell.enter("yo --no-such-option 'hi' 2>$null && echo wrong || echo right")).toBe("right");
  expect(await shell.enter("yo --version >$null && echo right || echo wrong")).toBe("right");
});

test("the keys propose and explain, and run nothing", async () => {
  const shell = await liveShell("pwsh", { before: STRICT });
  shell.mock.reply({ status: 400, message: "Not today" }, "touch made");
  shell.type(`make the user's file${CMD_KEY}`);
  await shell.waitFor("Not today");
  await shell.line("make the user's file");
  shell.type(CMD_KEY);
  await shell.line("touch made");
  expect(JSON.stringify(shell.mock.requests.at(-1))).toMatch(/powershell/i);
  shell.type(EXPLAIN_KEY);
  await shell.waitFor(/timestamps|modification/i);
  await shell.line("touch made");
  expect(has(shell, "made")).toBe(false);
  await shell.enter("-edited");
  expect(has(shell, "made-edited")).toBe(true);
});

test("what Tab puts on the line reaches yo as text", async () => {
  const lines = [
    ["yo swi", "[switch]"],
    ["yo history export --format m", "[history][export][--format][markdown]"],
    ["yo -m gemma3:4", "[-m][gemma3:4b]"],
    ["yo --model=gemma3:1", "[--model=gemma3:12b]"],
    ["yo -r 'two w", "[-r][two words]"],
    ...ODD_ROLES.map((name) => [`yo -r ${name.match(/^\p{L}{1,2}/u)[0]}`, `[-r][${name}]`]),
    ["yo -f my", "[-f][./my notes.txt]"],
    ["true | yo-update --roll", "[--rollback]"],
  ];
  const box = completionBox();
  box.write("lines", lines.map(([typed]) => typed).join("\n"));
  const script = `yo complete powershell | Out-String | Invoke-Expression
    function yo { -join ($args | ForEach-Object { "[$_]" }) }
    function yo-update { yo @args }
    foreach ($line in Get-Content lines) {
      $found = TabExpansion2 $line $line.Length
      Invoke-Expression ($line.Substring(0, $found.ReplacementIndex) + $found.CompletionMatches[0].CompletionText)
    }`;
  const { stdout, stderr } = await box.exec("pwsh", ["-NoProfile", "-File", box.write("tab.ps1", script)]);
  expect([stderr, ...stdout.trimEnd().split("\n")]).toEqual(["", ...lines.map(([, wanted]) => wanted)]);
  expect(has({ box }, "ran")).toBe(false);
});
