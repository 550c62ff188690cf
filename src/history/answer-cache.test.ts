import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../tests/support/yo.ts";
import { CachedAnswer } from "./answer-cache.ts";

test("past its size, the cache drops the answer that was used longest ago", async () => {
  const machine = { env: { XDG_CACHE_HOME: temporaryFolder() }, platform: process.platform };
  const slot = (number) => new CachedAnswer({ number }, machine);
  const text = "x".repeat(3.5 * 1024 * 1024);
  for (const number of [0, 1, 2, 3]) {
    slot(number).write(text);
    await Bun.sleep(15);
  }
  slot(0).read();
  slot(4).write(text);
  expect([0, 1, 2, 3, 4].map((number) => slot(number).read() === text)).toEqual([true, false, true, true, true]);
  expect(readdirSync(join(machine.env.XDG_CACHE_HOME, "yo/answers"))).toHaveLength(4);
});
