import { expect, test } from "vitest";
import { namesSubject } from "./subject.ts";

// With no pages and no programs, only the built-in specs describe a command, on every machine alike.
const host = { platform: process.platform, env: { PATH: "", MANPATH: "/nonexistent", HOME: "/nonexistent" } };

test.each([
  "time complexity",
  "time zones",
  "docker volumes",
  "docker networking",
  "git branching",
  "git rebase vs merge",
  "kubectl contexts",
  "python decorators",
  "python asyncio",
  "bash arrays",
  "ssh tunneling",
  "sort algorithms",
  "hash tables",
  "file descriptors",
  "make targets",
  "kill signals",
  "test driven development",
  "source control",
])("%s is a subject", async (line) => {
  expect(await namesSubject(line.split(" "), host)).toBe(true);
});

test.each([
  "git",
  "git rebase",
  "git rebase main",
  "git checkout testing",
  "git stash pop",
  "docker volume ls",
  "docker ps",
  "npm install react",
  "npm test",
  "sudo apt update",
  "time make",
  "make install",
  "make tests",
  "mkdir photos",
  "echo this is it",
  "ssh myhost",
  "ps aux",
  "kill 1234",
  "sort LICENSE",
  "cargo build",
  "systemctl restart nginx",
])("%s is a command line", async (line) => {
  expect(await namesSubject(line.split(" "), host)).toBe(false);
});
