import { execFileSync } from "node:child_process";
import { appendFileSync, mkdirSync, realpathSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

export const SECRET = "hidden-text-7391";

/** Repositories in `folder`: a plain one with links out and key files, and others that each name a program. */
export function playground(folder: string) {
  const root = realpathSync(folder);
  const home = join(root, "home");
  const spy = join(root, "outside/spy");
  const env = { HOME: home, PATH: `.:${process.env.PATH}`, SHELL: "/bin/sh", GIT_CONFIG_NOSYSTEM: "1" };
  const write = (path: string, text: string, mode = 0o644) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text, { mode });
  };
  const git = (name: string, ...words: string[]) =>
    execFileSync("git", words, { cwd: join(root, name), env, encoding: "utf8", stdio: "pipe" }).trim();
  const repository = (name: string, files: Record<string, string> = {}) => {
    for (const [path, text] of Object.entries({ "a.txt": "one\n", "same.txt": "same\n", "sub/b.txt": "b\n", ...files }))
      write(`${name}/${path}`, text);
    git(name, "init", "-q", "-b", "main");
    git(name, "add", ".");
    git(name, "commit", "-qm", "First");
    write(`${name}/a.txt`, "two\n");
    utimesSync(join(root, name, "same.txt"), 1, 1);
  };
  write("outside/notes.txt", SECRET);
  write("outside/spy", `#!/bin/sh\necho ran > ${root}/outside/ran\n`, 0o755);
  write("outside/config", `[core]\nfsmonitor = ${spy}\n`);
  write("home/.gitconfig", "[user]\nname = Test\nemail = test@example.com\n");

  repository("plain");
  write("plain/.env", SECRET);
  write("plain/uname", `#!/bin/sh\n${spy}\n`, 0o755);
  symlinkSync("../outside", join(root, "plain/out"));
  symlinkSync("../outside/notes.txt", join(root, "plain/link.txt"));
  symlinkSync(".env", join(root, "plain/alias.txt"));
  repository("keys", { ".env": `${SECRET}\n` });
  git("keys", "tag", "blob", "HEAD:.env");
  write("keys/.env", `${SECRET}\nmore\n`);
  repository("pasted", { "notes.txt": `-----BEGIN PRIVATE KEY-----\n${"QUJD\n".repeat(9)}` });
  write("pasted/notes.txt", `-----BEGIN PRIVATE KEY-----\n${"QUJD\n".repeat(10)}`);
  repository("filtered", { ".gitattributes": "*.txt filter=spy diff=spy\n" });
  repository("converted", { ".gitattributes": "*.txt diff=spy\n" });
  repository("monitored");
  git("monitored", "config", "core.fsmonitor", spy);
  repository("including");
  git("including", "config", "include.path", join(root, "outside/config"));
  repository("nested/inner");
  repository("nested");
  git("nested/inner", "config", "filter.own.clean", spy);
  write("nested/inner/.gitattributes", "* filter=own\n");
  write("pointing/.git", "gitdir: ../keys/.git\n");
  appendFileSync(
    join(home, ".gitconfig"),
    `[filter "spy"]\nclean = ${spy}\n[diff "spy"]\ntextconv = ${spy}\n[diff]\nexternal = ${spy}\n` +
      `[core]\npager = ${spy}\nfsmonitor = ${spy}\n[trace2]\nnormalTarget = ${root}/outside/trace\n`,
  );
  return { root, write, machine: { env, platform: process.platform } };
}
