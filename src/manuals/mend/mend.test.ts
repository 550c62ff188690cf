import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { suiteFolder } from "../../../tests/support/suite-folder.ts";
import { mend } from "./mend.ts";

const home = suiteFolder();
const bin = join(home, "bin");
mkdirSync(bin);
const programs = "git gio ls nl grep sudo ssh docker find python3 top tar cat wc sh terraform git-lgo tool-a tool-b";
for (const name of [...programs.split(" "), "deploy;x"]) writeFileSync(join(bin, name), "", { mode: 0o755 });
writeFileSync(join(bin, "readme"), "");
writeFileSync(join(home, ".gitconfig"), "[alias]\n\tpul = pull --rebase\n");
// With no pages, the embedded specs answer alike on every machine.
const machine = { platform: "linux", env: { HOME: home, PATH: bin, MANPATH: join(home, "man") } };
const mended = async (command, status, output) => (await mend({ command, status, output }, machine))?.command;

test.each([
  ["gti status", 127, "git status"],
  ["sl -l", 127, "ls -l"],
  ["pyhton3 x.py", 127, "python3 x.py"],
  ["python x.py", 127, "python3 x.py"],
  ["ehco hi", 127, "echo hi"],
  ["gi status", 127, undefined],
  ["gip status", 127, undefined],
  ["giy status", 127, "git status"],
  ["LS", 127, "ls"],
  ["terafrom plan", 127, "terraform plan"],
  ["git psuh", 1, "git push"],
  ["git stash ppo", 1, "git stash pop"],
  ["docker iamges", 1, "docker images"],
  ["ls --colour=auto", 2, "ls --color=auto"],
  ["grep -recursive x .", 2, "grep --recursive x ."],
  ["terraform --chdir=x plan", 1, "terraform -chdir=x plan"],
  ["sudo gti status", 1, "sudo git status"],
  ["sudo -u me git psuh", 1, "sudo -u me git push"],
  ["gti comit --amned", 127, "git commit --amend"],
  ["gti log | gerp x", 127, "git log | grep x"],
  [`echo  'gerp'  "a  gerp" |  gerp  gerp # gerp`, 127, `echo  'gerp'  "a  gerp" |  grep  gerp # gerp`],
  ["sh -c 'git psuh'", 1, "sh -c 'git push'"],
  ["echo 日本 $(git 'psuh')", 1, "echo 日本 $(git 'push')"],
  ["gitt log | gerp x", 127, "gitt log | grep x"],
])("%s with status %i gives %s", async (command, status, expected) => {
  expect(await mended(command, status)).toBe(expected);
});

test.each([
  ["what may be an alias", "gti status", 1],
  ["a program that is only not installed", "htop", 127],
  ["a far-fetched name", "frobnicate", 127],
  ["a short word on distant keys", "bar", 127],
  ["a tie", "tool-c", 127],
  ["a file that cannot be run", "raedme", 127],
  ["a name that the shell would split", "deployx", 127],
  ["a path", "./gti", 127],
  ["a command on another machine", "ssh host gti status", 127],
  ["a git alias", "git pul", 1],
  ["an external subcommand", "git lgo", 1],
  ["a right command", "git push --force origin psuh", 1],
  ["an option's value", "grep -e -recursive x", 1],
  ["an operand", "grep -- --colr x", 1],
  ["a single letter", "cat -N x", 1],
  ["a line that does not parse", "gti 'x", 127],
])("%s is left alone", async (_, command, status) => {
  expect(await mended(command, status)).toBeUndefined();
});

test("the shell's own message shows that a word was no alias", async () => {
  expect(await mended("gti log | grep x", 1, "bash: gti: command not found")).toBe("git log | grep x");
});
