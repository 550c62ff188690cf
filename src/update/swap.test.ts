import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { installationAt } from "./installation.ts";
import { duplicate, settle, swap } from "./swap.ts";

/** `running` holds the contents of the files that Windows would refuse to replace or delete, under any name. */
const disk = vi.hoisted(() => ({ callsLeft: Infinity, hasLinks: true, running: [] }));

vi.mock("node:fs", async (original) => {
  const fs = await original();
  const fail = (code) => {
    throw Object.assign(new Error(code), { code });
  };
  const refuseIfRunning = (path) =>
    disk.running.length > 0 &&
    fs.existsSync(path) &&
    disk.running.includes(fs.readFileSync(path, "utf8")) &&
    fail("EPERM");
  const step = () => disk.callsLeft-- <= 0 && fail("KILLED");
  return {
    ...fs,
    linkSync(from, to) {
      step();
      if (!disk.hasLinks) fail("ENOTSUP");
      fs.linkSync(from, to);
    },
    copyFileSync(from, to) {
      step();
      fs.writeFileSync(to, "half");
      step();
      fs.copyFileSync(from, to);
    },
    renameSync(from, to) {
      step();
      refuseIfRunning(to);
      fs.renameSync(from, to);
    },
    rmSync(path, options) {
      step();
      refuseIfRunning(path);
      fs.rmSync(path, options);
    },
  };
});

const read = (path) => (existsSync(path) ? readFileSync(path, "utf8") : "missing");

function install() {
  const folder = mkdtempSync(join(tmpdir(), "yo-test-"));
  onTestFinished(() => {
    Object.assign(disk, { callsLeft: Infinity, running: [] });
    rmSync(folder, { recursive: true });
  });
  const files = { "yo.exe": "old", "yo-update.exe": "old", ".yo.previous.exe": "older" };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return () => installationAt(join(folder, "yo-update.exe"));
}

/** Whether `work` got to its end within that many changes to the disk. */
function finishesWithin(calls, work) {
  disk.callsLeft = calls;
  try {
    work();
  } catch (error) {
    if (error.code !== "KILLED") throw error;
  }
  const finished = disk.callsLeft >= 0;
  disk.callsLeft = Infinity;
  return finished;
}

const cases = ["new", "older"].flatMap((to) =>
  [true, false].flatMap((hasLinks) =>
    [[], ["old"], ["old", "older", "new"]].map((running) => ({ to, hasLinks, running })),
  ),
);

test.each(cases)("a swap to $to can be cut anywhere (links: $hasLinks, running: $running)", ({ to, ...rules }) => {
  const outcomes = new Set();
  for (let cut = 0, finished = false; !finished; cut++) {
    const locate = install();
    const { folder, executable, companion, staged, previous } = locate();
    Object.assign(disk, rules);
    finished = finishesWithin(cut, () => {
      if (to === "new") writeFileSync(staged, "new");
      else duplicate(previous, staged);
      swap(locate());
    });
    // Windows needs two renames for a running file. Between them, the other name is there to mend it.
    const names = [read(executable), read(companion)];
    const whole = names.filter((content) => ["old", to].includes(content));
    expect(whole.length, `cut ${cut}`).toBeGreaterThanOrEqual(rules.running.length > 0 ? 1 : 2);
    expect(names).not.toContain("half");

    const mend = () => settle(installationAt(existsSync(companion) ? companion : executable));
    for (let calls = 0; !finishesWithin(calls, mend); calls++);
    const state = [executable, companion, previous].map(read);
    expect(state, `cut ${cut}`).toEqual(state[0] === to ? [to, to, "old"] : ["old", "old", "older"]);
    outcomes.add(state[0]);

    disk.running = [];
    mend();
    expect(readdirSync(folder).sort(), `cut ${cut}`).toEqual([".yo.previous.exe", "yo-update.exe", "yo.exe"]);
  }
  expect(outcomes).toEqual(new Set(["old", to]));
});
