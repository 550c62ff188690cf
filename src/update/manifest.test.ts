import { expect, test } from "vitest";
import { parseManifest } from "./manifest.ts";

test("an omission that is not text still counts as one", () => {
  const omitted = [{ what: { toString: 0 }, tool: "wixl" }];
  const manifest = parseManifest(JSON.stringify({ format: 1, name: "yo", version: "1.0.0", omitted }));
  expect(manifest.omitted).toEqual([{ what: "a step", tool: "wixl" }]);
});
