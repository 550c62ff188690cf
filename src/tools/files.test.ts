import { execFileSync } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { mkdirSync, symlinkSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { sandbox, testWith } from "../../tests/support/yo.ts";
import { fileTools } from "./files.ts";
import { pathRule } from "./paths.ts";

/** A new user, working in `folder` of their home. */
function working(folder = "project") {
  const box = sandbox();
  const before = process.cwd();
  mkdirSync(join(box.home, folder), { recursive: true });
  process.chdir(join(box.home, folder));
  onTestFinished(() => process.chdir(before));
  const machine = { env: box.env, platform: process.platform };
  const plan = (name, input) =>
    fileTools(machine)
      .find((tool) => tool.name === name)
      .plan(input);
  const run = async (name, input, signal = new AbortController().signal) =>
    (await (await plan(name, input)).run(signal)).text;
  return { ...box, plan, run, unasked: (paths) => paths.filter((path) => !pathRule(machine)(path)) };
}

test("only what is really inside the working folder, and holds no keys, is read unasked", () => {
  const box = working();
  for (const name of ["project/a.txt", "project/.env", "other/deep/b.txt", "project-two/c"]) box.write(name, "x");
  const links = { out: "../other/deep", plain: ".env", near: "a.txt", loop: "loop", broken: "../none" };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, name);
  const inside = [".", "a.txt", "near", "missing", "..dots", ".env.example", ".gitignore", "../project/a.txt"];
  const outside = ["..", "../project-two/c", "out", "out/b.txt", "out/../a.txt", "none/../out/b.txt", "broken", "loop"];
  const keys = [".env", "plain", "sub/.ENV.local", ".git/config", ".aws/config", ".ssh", ".netrc", "a\0"];
  expect(box.unasked([...inside, ...outside, ...keys])).toEqual(inside);
});

test("in the home folder, settings need a yes; inside one program's settings they do not", () => {
  const paths = [
    "notes.txt",
    ".bashrc",
    ".config/app/token",
    "Library/x",
    ".local/share/yo/history.db",
    "code/.github",
  ];
  expect(working(".").unasked(paths)).toEqual(["notes.txt", "code/.github"]);
  expect(working(".config").unasked(["nvim/init.lua", "yo/config.toml", "gh/hosts.yml"])).toEqual(["nvim/init.lua"]);
});

test("the root and the system's folders are no project", () => {
  const box = working();
  process.chdir("/");
  expect(box.unasked([".", "etc/hosts", "proc/self/environ", "dev/zero"])).toEqual(["."]);
  process.chdir("/dev");
  expect(box.unasked(["zero"])).toEqual([]);
});

test("an approval names the real path, and a link changed afterwards is not followed", async () => {
  const box = working();
  const outside = box.write("outside.txt", "far");
  box.write("project/a.txt", "near");
  symlinkSync("a.txt", "link");
  const planned = await box.plan("read_file", { path: "link" });
  expect(planned.approval).toBeUndefined();
  unlinkSync("link");
  symlinkSync(outside, "link");
  await expect(planned.run(new AbortController().signal)).rejects.toThrow("leads elsewhere");
  for (const path of ["link", "~/outside.txt"]) {
    expect((await box.plan("read_file", { path })).approval).toMatchObject({ action: `read ${outside}` });
  }
  expect((await box.plan("search_files", { pattern: "a", path: ".." })).approval).toBeDefined();
  expect((await box.plan("list_files", { path: ".." })).approval).toBeDefined();
});

test("following the offsets gives a long file whole", async () => {
  const box = working();
  const lines = Array.from({ length: 5000 }, (_, at) => `row ${at} é`);
  box.write("project/long.txt", Buffer.from(`\ufeff${lines.join("\r\n")}\r\n`, "utf16le"));
  const read = [];
  for (let offset = 1; offset; ) {
    const page = await box.run("read_file", { path: "long.txt", offset });
    expect(page.length).toBeLessThan(16_000);
    read.push(...page.split("\n").slice(0, -1));
    offset = Number(/use offset (\d+)/.exec(page)?.[1]);
  }
  expect(read).toEqual(lines);
});

test("no offset or search shows the inside of a key, and later lines keep their numbers", async () => {
  const box = working();
  const key = generateKeyPairSync("rsa", { modulusLength: 1024 }).privateKey.export({ type: "pkcs8", format: "pem" });
  const lines = `${key}API_KEY=hunter2hunter2\nlast`.split("\n");
  box.write("project/notes.txt", lines.join("\n"));
  expect(await box.run("read_file", { path: "notes.txt", offset: 4, limit: 2 })).not.toContain(lines[3]);
  expect(await box.run("search_files", { pattern: "\\w{12}|=hunter" })).toBe("No line matches.");
  expect(await box.run("search_files", { pattern: "last" })).toBe(`notes.txt:${lines.length}: last`);
});

testWith("mkfifo")("a search passes over keys, links, pipes, ignored and binary files, and says so", async () => {
  const box = working();
  for (const name of ["a/b.txt", ".env", ".aws/config", ".git/config", "built/c", "../far"]) {
    box.write(`project/${name}`, "A Needle\n");
  }
  box.write("project/.gitignore", "built\n");
  box.write("project/data.bin", "needle\0\0\0\x01");
  symlinkSync("../far", "link");
  execFileSync("mkfifo", ["pipe"]);
  const [match, note, ...more] = (await box.run("search_files", { pattern: "needle" })).split("\n");
  expect([match, more]).toEqual(["a/b.txt:1: A Needle", []]);
  for (const name of [".env", ".aws", "built", "data.bin", "link", "pipe"]) expect(note).toContain(name);
  expect(await box.run("search_files", { pattern: "needle", path: ".." })).not.toMatch(/(?:\.env|config):/);
  await expect(box.run("read_file", { path: "pipe" })).rejects.toThrow("pipe, socket or device");
  await expect(box.run("read_file", { path: "data.bin" })).rejects.toThrow("binary");
  await expect(box.run("read_file", { path: "none" })).rejects.toThrow("no such file");
  expect(await box.run("list_files", {})).toContain("a/\nbuilt/\ndata.bin (10 bytes)\nlink (link)\npipe (not a");
});

test("slow patterns, long lines, many matches and many files end within one result", async () => {
  const box = working();
  box.write("project/line.txt", `${"a".repeat(100_000)}!target\n`);
  for (let at = 0; at < 400; at++) box.write(`project/many/${"n".repeat(60)}${at}`, "hit\n");
  expect(await box.run("search_files", { pattern: "(a+)+b", path: "line.txt" })).toBe("No line matches.");
  for (const [name, input, expected] of [
    ["search_files", { pattern: "target" }, "!target"],
    ["search_files", { pattern: "hit" }, "stopped early"],
    ["read_file", { path: "line.txt" }, "left out"],
    ["list_files", { path: "many" }, "more left out"],
  ]) {
    const text = await box.run(name, input);
    expect(text).toContain(expected);
    expect(text.length).toBeLessThan(16_000);
  }
  await expect(box.run("search_files", { pattern: "(" })).rejects.toThrow("not valid");
  await expect(box.run("search_files", { pattern: "hit" }, AbortSignal.abort())).rejects.toThrow("Interrupted");
});
