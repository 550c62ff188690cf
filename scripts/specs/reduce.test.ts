import { expect, test, vi } from "vitest";
import { openArchive, packArchive } from "../../src/manuals/specs/archive.ts";
import { specManual } from "../../src/manuals/specs/lookup.ts";
import { reduceSpec } from "./reduce.ts";

const generator = vi.fn();
const specs = Object.entries({
  zork: {
    name: "zork",
    generateSpec: generator,
    options: [{ name: "--world=", isPersistent: true }, { name: "--version" }],
    subcommands: [
      { name: ["go", "g"], description: "Walk", loadSpec: "zork/go" },
      { name: "look", loadSpec: generator },
    ],
  },
  "zork/go": { name: "go", options: [{ name: "--pace", args: { isOptional: true, generators: generator } }] },
}).map(([key, fig]) => [key, reduceSpec(fig, 100)]);

test("a subcommand follows its link and inherits persistent options, and no function runs", () => {
  const manual = specManual(["zork", "g"], openArchive(packArchive(new Map(specs))));
  expect(manual.summary).toBe("Walk");
  expect(manual.options.map(({ names, value }) => `${names} ${value}`)).toEqual([
    "--pace optional",
    "--world required",
  ]);
  expect(generator).not.toHaveBeenCalled();
});

test("the archive does not depend on the order of its specs", () => {
  expect(packArchive(new Map(specs))).toEqual(packArchive(new Map(specs.toReversed())));
});

test.each([
  ["One.\n Two is much too long to keep", "One."],
  ["A path, e.g. this very long one", "A path, e.g. this…"],
])("shortens %j", (description, expected) => {
  expect(reduceSpec({ description }, 20).description).toBe(expected);
});
