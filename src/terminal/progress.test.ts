import { expect, test } from "vitest";
import { formatBytes, progressBar } from "./progress.ts";

function drawn(steps, { isTerminal = true, columns = 80, verbosity = 0, env = {}, total = 2_000_000 } = {}) {
  const writes = [];
  const stderr = { isTerminal, columns: () => columns, write: (text) => writes.push(text) };
  const bar = progressBar({ stderr, env }, { verbosity }, "Downloading yo 1.2.3", total);
  for (const step of steps) bar.show(step);
  bar.end();
  return writes.map((text) => Bun.stripANSI(text).slice(1));
}

test.each([
  [0, "0 B"],
  [999, "999 B"],
  [1000, "1 kB"],
  [999_499, "999 kB"],
  [999_500, "1.0 MB"],
  [45_240_000, "45.2 MB"],
])("%i bytes read as %s", (bytes, text) => expect(formatBytes(bytes)).toBe(text));

test("draws once for each percent, and wipes the line at the end", () => {
  expect(drawn([1_000_000, 1_000_001, 2_000_000])).toEqual([
    `Downloading yo 1.2.3 [${"#".repeat(15)}${"-".repeat(15)}]  50% of 2.0 MB`,
    `Downloading yo 1.2.3 [${"#".repeat(30)}] 100% of 2.0 MB`,
    "",
  ]);
});

test("never reaches the last column", () => {
  for (let columns = 1; columns < 90; columns++) {
    expect(drawn([500_000], { columns })[0].length).toBeLessThan(columns);
  }
});

test("an empty download is complete", () => expect(drawn([0], { total: 0 })[0]).toContain("100%"));

test.each([{ isTerminal: false }, { verbosity: -1 }, { env: { TERM: "dumb" } }])("is silent with %j", (settings) => {
  expect(drawn([1, 2_000_000], settings)).toEqual([]);
});
