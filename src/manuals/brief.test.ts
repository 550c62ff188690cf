import { expect, test } from "vitest";
import { brief } from "./brief.ts";

test.each([
  ["Sorts. Fast.\nMore detail.", "Sorts. Fast."],
  ["One of:\nred\ngreen", "One of: red; green"],
  ["Set the mode:", "Set the mode."],
  ["Same as -x\nIt crosses no mount point.", "Same as -x. It crosses no mount point."],
  [`Short. Then ${"long ".repeat(60)}.`, "Short."],
  ["Matches. So, for example,\nfind x\nprints x.", "Matches. So, for example, find x prints x."],
  ["", ""],
])("case %#", (description, expected) => {
  expect(brief(description)).toBe(expected);
});

test("a huge first sentence is cut at a word", () => {
  expect(brief("word ".repeat(5000))).toMatch(/^(?:word ){40,47}word…$/);
});
