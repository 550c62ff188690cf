import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { withDate, withoutDate } from "./today.ts";

test.skipIf(process.platform === "win32")("the day and date are those that `date` prints", () => {
  const byDate = () => execFileSync("date", ["+Hi. Today is %A, %F."], { env: { ...process.env, LC_ALL: "C" } });
  // Midnight may pass between two readings.
  const [before, dated, after] = [`${byDate()}`.trim(), withDate("Hi."), `${byDate()}`.trim()];
  expect([before, after]).toContain(dated);
  expect(withoutDate(dated)).toBe("Hi.");
});
