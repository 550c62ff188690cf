import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { suiteFolder } from "../../../../tests/support/suite-folder.ts";
import { testWith } from "../../../../tests/support/yo.ts";
import { mend } from "../mend.ts";

const home = suiteFolder();
const work = join(home, "work");
function write(path, text = "", mode = 0o644) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { mode });
}
for (const name of "git ls cat grep sudo apt npm make python3 docker ssh cp mv rm mkdir touch chmod tar pip".split(" "))
  write(join(home, "bin", name), "", 0o755);
for (const name of ["notes.txt", "src/main.c", "log1.txt", "My Files/a", "tool.py"]) write(join(work, name));
write(join(work, "run.sh"), "#!/bin/sh\n");
write(join(work, "deploy"), "#!/bin/sh\n", 0o755);
write(join(work, "Makefile"), "build:\n\ttrue\n");
write(join(work, "package.json"), '{"scripts":{"dev":"true"}}');
const machine = { platform: "linux", env: { HOME: home, PATH: join(home, "bin"), MANPATH: join(home, "man") } };
const mended = async (command, status, output) => (await mend({ command, status, output }, machine))?.command;
const run = (shell, line) =>
  spawnSync(shell, ["-c", line], { cwd: work, encoding: "utf8", env: { HOME: home, PATH: process.env.PATH } });

const start = process.cwd();
beforeAll(() => {
  process.chdir(work);
  run(
    "sh",
    "git init -b main; git -c user.name=a -c user.email=a@b commit --allow-empty -m a; git branch feature; git remote add origin ../none",
  );
});
afterAll(() => process.chdir(start));

const REAL = [
  ["mkdir a/b/c", "mkdir -p a/b/c"],
  ["cp src copy", "cp -r src copy"],
  ["rm src", "rm -r src"],
  ["grep x src", "grep -r x src"],
  ["cat src", "ls src"],
  ["cd src/main.c", "cd src"],
  ["cd scr", "cd src"],
  ["cd My Files", "cd 'My Files'"],
  ["cat ntoes.txt", "cat notes.txt"],
  ["cat scr/mian.c", "cat src/main.c"],
  ["touch new/a", "mkdir -p new && touch new/a"],
  ["cp notes.txt out/", "mkdir -p out && cp notes.txt out/"],
  ["echo a > out/a", "mkdir -p out && echo a > out/a"],
  ["./run.sh", "chmod +x ./run.sh && ./run.sh"],
  ["./tool.py", "python3 ./tool.py"],
  ["deploy now", "./deploy now"],
  ["./depoly", "./deploy"],
  ["chmod run.sh +x", "chmod +x run.sh"],
  ["gitstatus", "git status"],
  ["gi tstatus", "git status"],
  ["cd..", "cd .."],
  ["ls-la", "ls -la"],
  ["git git status", "git status"],
  ["ls –la", "ls -la"],
  ["git log —oneline", "git log --oneline"],
  ["cat “notes.txt”", 'cat "notes.txt"'],
  ["git push", "git push --set-upstream origin main"],
  ["git commit -m mend the build", "git commit -m 'mend the build'"],
  ["git commit 'mend it'", "git commit -m 'mend it'"],
  ["git origin push", "git push origin"],
  ["git checkout featrue", "git checkout feature"],
  ["git chekcout mian", "git checkout main"],
  ["tar -cf ../a.tar scr", "tar -cf ../a.tar src"],
  ["git switch master", "git switch main"],
  ["git push orign main", "git push origin main"],
  ["cat log2.txt", undefined],
  ["cat src/main.h", undefined],
  ["rm ntoes.txt", undefined],
  ["mv ntoes.txt log1.txt", undefined],
  ["cp ntoes.txt log1.txt", undefined],
  ["cp src/mian.c src", undefined],
  ["grep absent notes.txt", undefined],
  ["git checkout elsewhere", undefined],
  ["cp absent out/", undefined],
];

for (const shell of ["bash", "zsh", "fish"]) {
  testWith(shell)(`real failures in ${shell} are mended, with the error's text and without`, async () => {
    for (const [line, expected] of REAL) {
      const { status, stderr } = run(shell, line);
      expect.soft(status, line).not.toBe(0);
      expect.soft(await mended(line, status, stderr), `${line}: ${stderr}`).toBe(expected);
      expect.soft(await mended(line, status), line).toBe(expected);
    }
  });
}

test.each([
  ["git push", "git push --set-upstream origin main"],
  ["git checkout -b feature", "git checkout feature"],
  ["git remote add origin ../other", "git remote set-url origin ../other"],
  ["git commit -amend", "git commit --amend"],
])("git's own error for %s gives %s", async (line, expected) => {
  const { status, stderr } = run("sh", line);
  expect(await mended(line, status, stderr)).toBe(expected);
});

test.each([
  ["$ ls", 127, "", "ls"],
  ["PORT = 80", 127, "", "PORT=80"],
  ["ssh me@host:2222", 255, "", "ssh -p 2222 me@host"],
  ["unzip a.tar.gz", 9, "", "tar -xf a.tar.gz"],
  ["systemctl nginx status", 1, "", "systemctl status nginx"],
  ["pip install a[b]", 1, "zsh: no matches found: a[b]", "pip install 'a[b]'"],
  ["rmdir src", 1, "rmdir: failed to remove 'src': Directory not empty", undefined],
  ["rg x", 127, "", "sudo apt install ripgrep"],
  ["status git", 127, "", "git status"],
  ["npm dev", 1, "", "npm run dev"],
  ["npm run dve", 1, "", "npm run dev"],
  ["make biuld", 2, "", "make build"],
  ["apt install jq", 100, "", "sudo apt install jq"],
  ["cat /etc/shadow", 1, "cat: /etc/shadow: Permission denied", "sudo cat /etc/shadow"],
  ["echo a >> /etc/hosts", 1, "zsh: permission denied: /etc/hosts", "echo a | sudo tee -a /etc/hosts"],
  ["apt install jqq", 100, "E: Unable to locate package jqq", undefined],
  ["apt install jq", 130, "", undefined],
  ["ssh host", 255, "me@host: Permission denied (publickey).", undefined],
  ["git push", 1, "remote:     git push --set-upstream other main", undefined],
  ["git push", 1, "    git push --set-upstream origin a;reboot", undefined],
  ["cat notes.txt", 1, "    git push --set-upstream origin main", undefined],
  ["mv notse.txt b && false", 1, "", undefined],
  ["grep 'a –b' notes.txt", 1, "", undefined],
])("%s with status %i and the error %j gives %s", async (line, status, output, expected) => {
  expect(await mended(line, status, output)).toBe(expected);
});
