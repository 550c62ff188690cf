import { expect, test } from "vitest";
import { addUsage, costOf, formatCost } from "./cost.ts";

const selection = (settings, model) => ({ entry: { name: "work", api: "openai-chat", settings }, model });

test("a vendor is known by its address, and cached input costs less", async () => {
  const openai = selection({ base_url: "https://api.openai.com/v1" }, "gpt-4o");
  expect(await costOf({ input: 2000, output: 500 }, openai, {})).toBe(0.01);
  expect(await costOf({ input: 2000, output: 500, cachedInput: 1000 }, openai, {})).toBe(0.00875);
  expect(await costOf({ input: 2000, output: 500 }, { ...openai, model: "constructor" }, {})).toBeNull();
});

test("counts that cannot be true do not lose the answer", async () => {
  const openai = selection({ base_url: "https://api.openai.com/v1" }, "gpt-4o");
  expect(await costOf({ input: -1, output: 0.5 }, openai, {})).toBeNull();
  expect(await costOf({ input: 1000, output: 0, cachedInput: 5000 }, openai, {})).toBe(0.00125);
});

test("a sum with an unknown part is unknown", () => {
  const known = { input: 1, output: 1, cost: 0.1 };
  expect(addUsage(known, { ...known, cost: 0.2 }).cost).toBe(0.3);
  expect(addUsage(known, { ...known, cost: null }).cost).toBeNull();
});

test.each([
  [0, "$0.00"],
  [0.0000234, "$0.000023"],
  [1.2345, "$1.23"],
])("%s dollars reads as %s", (dollars, text) => expect(formatCost(dollars)).toBe(text));
