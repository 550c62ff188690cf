import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { completionBox, ODD_ROLES } from "./support/completion.ts";
import { commandsIn, parsePowerShell, powerShellErrors } from "./support/powershell.ts";
import { KEYS, startInTerminal } from "./support/terminal.ts";
import { root, sandbox, testWith } from "./support/yo.ts";

// In each shell yo is a function that shows its arguments, so Enter tells what Tab really put on the line.
const SHOW = `PS1='ready> '; yo() { printf '[%s]' "$@"; echo; }; yo-update() { yo "$@"; }`;
const SHELLS = {
  bash(box, script) {
    return ["bash", "--noprofile", "--rcfile", box.write(".rc", `${script}\n${SHOW}`), "-i"];
  },
  zsh(box, script) {
    box.write(".zshrc", `${script}\n${SHOW}`);
    return ["zsh", "-d", "-i"];
  },
  "zsh from fpath"(box, script) {
    box.write(".functions/_yo", script);
    box.write(".zshrc", `fpath=(~/.functions $fpath); autoload -Uz compinit; compinit -u\n${SHOW}`);
    return ["zsh", "-d", "-i"];
  },
  fish(box, script) {
    const show = `function fish_prompt; echo -n 'ready> '; end; set fish_autosuggestion_enabled 0
      function yo; printf '[%s]' $argv; echo; end; function yo-update; yo $argv; end`;
    // Without this folder, fish starts reading every man page in the background.
    box.write(".local/share/fish/generated_completions/.keep", "");
    box.write(".config/fish/config.fish", `${script}\n${show}`);
    return ["fish", "-i"];
  },
};

const LINES = [
  ["yo swi\tanth\t", "[switch][anthropic]"],
  ["yo history exp\t--form\tm\t", "[history][export][--format][markdown]"],
  ["yo -m gemma3:4\t", "[-m][gemma3:4b]"],
  ["yo --model=gemma3:1\t", "[--model=gemma3:12b]"],
  ["yo config set providers.wo\tbase\t", "[config][set][providers.work.base_url]"],
  ["yo -r two\\ w\t", "[-r][two words]"],
  ["yo -r 'two w\t", "[-r][two words]"],
  ['yo -r "x\t', `[-r][${ODD_ROLES[3]}]`],
  ["yo -r 'it\t", "[-r][it's]"],
  ...ODD_ROLES.map((name) => [`yo -r ${name.match(/^\p{L}{1,2}/u)[0]}\t`, `[-r][${name}]`]),
  ["yo -f my\t", "[-f][my notes.txt]"],
  ["yo --schema=fol\tin\t", "[--schema=folder/inner.json]"],
  ["yo what is in my\t", "[what][is][in][my notes.txt]"],
  ["yo what is --mod\t", "[what][is][--mod]"],
  ["yo -p fol\t", "[-p][fol]"],
  ["A=1 yo swi\t", "[switch]"],
  ["true | yo-update --roll\t", "[--rollback]"],
];

for (const [name, prepare] of Object.entries(SHELLS)) {
  const shell = name.split(" ")[0];
  testWith(shell)(`Tab completes in ${name}, and names stay text`, async () => {
    const box = completionBox();
    const [program, ...args] = prepare(box, (await box.run(["complete", shell])).stdout);
    const session = startInTerminal(program, args, { env: box.env, cwd: box.home, columns: 120, rows: 100 });
    await session.waitFor("ready>");
    for (const [at, [typed, wanted]] of LINES.entries()) {
      session.type(`${typed} ${at}${KEYS.enter}`);
      const screen = await session.waitFor(new RegExp(`\\[${at}\\]\nready>$`));
      expect.soft(screen.split("\n").at(-2), typed).toBe(`${wanted}[${at}]`);
    }
    expect(existsSync(join(box.home, "ran"))).toBe(false);
    if (shell === "bash") return;
    session.type(`yo --no-${KEYS.tab}`);
    await session.waitFor(/--no-redact .*Do not mask secrets/);
  });
}

for (const [shell, line] of [
  ["bash", 'eval "$(yo init bash)"'],
  ["zsh", 'autoload -Uz compinit; compinit -u; eval "$(yo init zsh)"'],
  ["fish", "yo init fish | source"],
]) {
  testWith(shell)(`the first Tab after yo init ${shell} loads the completions`, async () => {
    const box = completionBox();
    const [program, ...args] = SHELLS[shell](box, line);
    const session = startInTerminal(program, args, { env: box.env, cwd: box.home });
    await session.waitFor("ready>");
    session.type(`yo -f my${KEYS.tab}--model=gemma3:4${KEYS.tab}${KEYS.enter}`);
    expect(await session.waitFor("]\n")).toContain("[-f][my notes.txt][--model=gemma3:4b]");
  });
}

testWith("elvish")("elvish loads its script, and the completer answers", async () => {
  const box = completionBox();
  // The edit: module exists only in an interactive elvish.
  const rc = `eval (yo complete elvish | slurp)
    set edit:prompt = { put 'ready> ' }; set edit:rprompt = { }
    fn offers {|@words| $edit:completion:arg-completer[$words[0]] $@words | each {|c| print '['$c[stem]']' }; echo }
    offers yo swi; offers yo --model=gemma3:4; offers yo -r x; offers yo --schema=folder/; offers yo-update --roll`;
  const args = ["-rc", box.write("rc.elv", rc), "-sock", join(box.home, "sock"), "-db", join(box.home, "db")];
  const session = startInTerminal("elvish", args, { env: box.env, cwd: box.home });
  expect(await session.waitFor("ready>")).toContain(
    `[switch]\n[--model=gemma3:4b]\n[${ODD_ROLES[3]}]\n[--schema=folder/inner.json]\n[--rollback]`,
  );
  session.type(`yo -r tw${KEYS.tab}`);
  await session.waitFor("yo -r 'two words'");
  // Leaving by Ctrl-D lets its storage daemon end too.
  session.type(KEYS.enter);
  await session.waitFor((screen) => !screen.includes("COMPLETING"));
  session.type(KEYS.ctrlU + KEYS.ctrlD);
  expect(await session.exitCode()).toBe(0);
});

test("the PowerShell script parses, and registers a completer", async () => {
  const { stdout } = await sandbox().run(["complete", "powershell"]);
  expect(powerShellErrors(stdout)).toEqual([]);
  expect(commandsIn(parsePowerShell(stdout))[0]).toBe("Register-ArgumentCompleter");
});

testWith("shellcheck")("the bash script passes shellcheck", async () => {
  const script = join(root, "src/shell/completions/yo.bash");
  expect(await sandbox().exec("shellcheck", ["-s", "bash", script])).toMatchObject({ code: 0, stdout: "" });
});
