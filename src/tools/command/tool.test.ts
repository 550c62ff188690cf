import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { playground } from "../../../tests/support/command-playground.ts";
import { suiteFolder } from "../../../tests/support/suite-folder.ts";
import { testWith } from "../../../tests/support/yo.ts";
import { runPipeline } from "./process.ts";
import { runCommandTool } from "./tool.ts";

const start = process.cwd();
const { root, write, machine } = playground(suiteFolder());
afterAll(() => process.chdir(start));
const never = new AbortController().signal;

function plan(command, { folder = "plain", allow = [] as string[], env = {} } = {}) {
  process.chdir(join(root, folder));
  return runCommandTool({ ...machine, env: { ...machine.env, ...env } }, allow).plan({ command });
}

async function unasked(command, settings = {}) {
  const call = await plan(command, settings);
  expect(call.approval, command).toBeUndefined();
  return call.run(never);
}

const lines = (text) => text.trim().split(/\s*(?:\n| ;; )\s*/);

testWith(
  "ss",
  "lsof",
  "ps",
  "free",
)("everyday questions run unasked", async () => {
  for (const line of lines(`
    ss -tulpn ;; ss -ltnp 'sport = :3000' ;; ps aux --sort=-%mem | head -n 5 ;; ps -ef | grep -v grep | wc -l
    ps -eo pid,comm,%cpu --sort=-%cpu | head ;; ps -p 1 -o comm= ;; df -h ;; df -h / ;; du -sh . ;; free -h
    du -h --max-depth=1 | sort -hr | head -5 ;; git --version ;; bash --version ;; ls -la ;; which git
    git status ;; git status -sb ;; git log --oneline -n 5 ;; git log -p --graph ;; git diff HEAD -- a.txt
    git --no-pager diff --stat ;; git diff --cached ;; git show ;; git show HEAD:a.txt ;; git branch -vv
    git log -1 --pretty=format:'%h %an' --since '1 year ago' ;; git remote -v ;; git diff main...HEAD a.txt`)) {
    const { text, isError } = await unasked(line);
    expect(isError, `${line}: ${text}`).toBeUndefined();
  }
  const server = Bun.listen({ hostname: "127.0.0.1", port: 0, socket: { data() {} } });
  try {
    for (const line of ["lsof -i :N", "lsof -ti:N", "lsof -nP -iTCP:N -sTCP:LISTEN", "ss -tlnp | grep :N"])
      expect((await unasked(line.replace(":N", `:${server.port}`))).text).toContain(String(process.pid));
  } finally {
    server.stop();
  }
});

test.each(
  lines(`
    cat .env ;; cat alias.txt ;; cat link.txt ;; cat out/../home/.gitconfig ;; ls out ;; cat ~/x ;; cat $HOME ;; cat *
    cat "$HOME" ;; ls; ls ;; ls > x ;; ls || ls ;; ls | sh ;; A=1 ls ;; ./uname ;; sort -o x a.txt ;; sort -ro x a.txt
    uniq a.txt x ;; grep -r x . ;; grep -f .env a.txt ;; grep -e x .env ;; grep x a.txt -f .env ;; tail -f a.txt
    du -a ;; ps eww ;; ps auxe ;; ps -o environ ;; ss -K ;; ss -r ;; lsof ;; lsof -i @localhost ;; hostname -f
    date 010100002020 ;; npm --version ;; git diff --output=x ;; git -c a.b=c status ;; git branch x ;; git tag x
    git log --format=%GG ;; git log --format=mine ;; git diff a.txt link.txt ;; git status -v ;; constructor`),
)("%s asks", async (line) => {
  expect((await plan(line)).approval?.action).toBe(line);
});

test.each([
  ...lines("git diff ;; git log -p ;; git show ;; git show HEAD:.env ;; git show blob ;; git log --stat -U1").map(
    (line) => ["keys", line],
  ),
  ...lines("filtered ;; monitored ;; including ;; nested ;; pointing ;; plain/sub").map((folder) => [
    folder,
    "git status",
  ]),
  ["pasted", "git diff"],
  ["pasted", "git show HEAD:notes.txt | tail -3"],
])("in %s, %s asks", async (folder, line) => {
  expect((await plan(line, { folder })).approval).toBeDefined();
});

test("picking lines from a file that holds a secret asks", async () => {
  write("plain/notes.txt", `-----BEGIN PRIVATE KEY-----\n${"QUJD".repeat(16)}\n-----END PRIVATE KEY-----\n`);
  for (const line of ["grep -v KEY notes.txt", "cat notes.txt | tail -2", "ps aux | cut -c80-", "ps aux | grep -o x"])
    expect((await plan(line)).approval, line).toBeDefined();
  expect((await unasked("wc -l notes.txt")).text).toContain("3 notes.txt");
});

test("git gives its usual answers without writing the index", async () => {
  const index = () => readFileSync(join(root, "plain/.git/index"));
  const before = index();
  expect((await unasked("git diff --name-only")).text).toBe("a.txt\n");
  expect((await unasked("git diff a.txt", { folder: "keys" })).text).toContain("-one\n+two");
  expect((await unasked("git diff", { folder: "converted" })).text).toContain("-one\n+two");
  expect(index()).toEqual(before);
  expect(existsSync(join(root, "outside/ran"))).toBe(false);
});

test("a program from the working folder, or a version manager's stand-in, asks", async () => {
  write("manager/node", "#!/bin/sh\n", 0o755);
  expect((await plan("uname", { env: { PATH: join(root, "plain") } })).approval).toBeDefined();
  expect((await plan("node -v", { env: { PATH: join(root, "manager") } })).approval).toBeDefined();
  await expect(plan("lsof -i", { env: { PATH: join(root, "manager") } })).rejects.toThrow("lsof is not installed");
});

test("a pipeline passes on more than the output cap, and ends when its reader does", async () => {
  write("plain/big.txt", "line\n".repeat(600_000));
  expect((await unasked("cat big.txt | wc -l")).text.trim()).toBe("600000");
  expect(await unasked("cat big.txt | head -1")).toEqual({ text: "line\n" });
  expect((await unasked("cat big.txt")).text).toMatch(/^Stopped after 1048576 bytes/);
});

test("an allow entry covers whole first words, with no shell syntax and no high risk", async () => {
  const allow = ["echo a", "rm", ""];
  expect((await unasked("echo a 'b; c'", { allow })).text).toBe("a b; c\n");
  for (const line of ["echo ab", "echo a; ls", "echo a | sh", "echo a $(ls)", "echo a\nls", "touch x"])
    expect((await plan(line, { allow })).approval, line).toBeDefined();
  expect((await plan("rm -rf sub", { allow })).approval?.risks).not.toEqual([]);
});

test("an approved line runs in the shell, with closed input and without API keys", async () => {
  write("home/.config/yo/config.toml", '[providers.work]\napi_key_env = "WORK"\n');
  const env = { OPENAI_API_KEY: "a", WORK: "b", OTHER: "c" };
  const call = await plan('cat; echo "[$OPENAI_API_KEY$WORK$OTHER]"; exit 3', { env });
  expect(await call.run(never)).toEqual({ text: "Exit code 3.\n[c]\n", isError: true });
});

testWith("ps")("the time cap and an abort end a program's children", async () => {
  const file = join(root, "pid");
  const launch = { argv: ["/bin/sh", "-c", `trap '' TERM; sleep 100 & echo $! > ${file}; wait`], env: machine.env };
  const pid = () => (existsSync(file) ? readFileSync(file, "utf8").trim() : "");
  const state = () => Bun.spawnSync(["ps", "-o", "stat=", "-p", pid()]).stdout.toString().trim();
  const controller = new AbortController();
  const running = runPipeline([launch], controller.signal);
  await expect.poll(state, { timeout: 10_000 }).toMatch(/^[RS]/);
  controller.abort();
  await expect(running).rejects.toThrow();
  await expect.poll(state, { timeout: 10_000 }).toMatch(/^Z|^$/);
  expect((await runPipeline([launch], never, { seconds: 0.3, bytes: 100 })).exceeded).toBe("seconds");
  await expect.poll(state, { timeout: 10_000 }).toMatch(/^Z|^$/);
});
