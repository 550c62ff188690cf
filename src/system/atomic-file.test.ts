import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../tests/support/yo.ts";
import { withFileLock, writeFileAtomic } from "./atomic-file.ts";

test("writes through a dangling link, making folders and leaving no draft", () => {
  const folder = temporaryFolder();
  symlinkSync("deep/er/real", join(folder, "link"));
  writeFileAtomic(join(folder, "link"), "first", 0o644);
  writeFileAtomic(join(folder, "link"), "second", 0o600);
  expect(lstatSync(join(folder, "link")).isSymbolicLink()).toBe(true);
  expect(readFileSync(join(folder, "deep/er/real"), "utf8")).toBe("second");
  expect(statSync(join(folder, "link")).mode & 0o777).toBe(0o600);
  expect(readdirSync(join(folder, "deep/er"))).toEqual(["real"]);
});

test("names what is in the way", () => {
  const folder = temporaryFolder();
  symlinkSync("loop", join(folder, "loop"));
  writeFileSync(join(folder, "file"), "");
  expect(() => writeFileAtomic(join(folder, "loop"), "", 0o600)).toThrow("form a loop");
  expect(() => writeFileAtomic(folder, "", 0o600)).toThrow("not a regular file");
  expect(() => writeFileAtomic(join(folder, "file/below"), "", 0o600)).toThrow("not a folder");
});

test("takes over a lock that a dead process left", async () => {
  const folder = temporaryFolder();
  const path = join(folder, "file");
  writeFileSync(`${path}.lock`, "");
  utimesSync(`${path}.lock`, 1, 1);
  await withFileLock(path, () => writeFileAtomic(path, "done", 0o600));
  expect(readdirSync(folder)).toEqual(["file"]);
});
