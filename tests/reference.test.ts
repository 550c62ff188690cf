import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TABLES } from "../scripts/reference/facts.ts";
import { manPage } from "../scripts/reference/man-page.ts";
import { markdownReference } from "../scripts/reference/markdown.ts";
import { loadCommands } from "../src/cli/registry.ts";
import { root, sandbox, testWith } from "./support/yo.ts";

const PAGE = join(root, "yo.1");

test.each([
  ["yo.1", manPage],
  ["docs/reference.md", markdownReference],
])("%s is current", (path, render) => {
  expect(readFileSync(join(root, path), "utf8"), `${path} is out of date. Run: npm run reference`).toBe(render());
});

test("every YO_ variable that the program reads is listed", () => {
  const sources = [...new Bun.Glob("src/**/*.ts").scanSync(root)].filter((path) => !path.endsWith(".test.ts"));
  const read = sources.flatMap((path) => readFileSync(join(root, path), "utf8").match(/(?<=env\.)YO_\w+/g) ?? []);
  const listed = TABLES.flatMap(({ rows }) => rows.flatMap(([terms]) => terms));
  expect(read).toContain("YO_CONFIG");
  expect(
    read.filter((name) => !listed.includes(name)),
    "Add them to scripts/reference/facts.ts",
  ).toEqual([]);
});

testWith("mandoc")("the man page passes mandoc's checks, but for the date that it leaves out", async () => {
  const { stdout, stderr } = await sandbox().exec("mandoc", ["-Tlint", "-Wwarning", PAGE]);
  expect(`${stdout}${stderr}`.split("\n").filter((line) => line && !line.includes("missing date"))).toEqual([]);
});

testWith("groff")("groff has no warning about the man page", async () => {
  expect(await sandbox().exec("groff", ["-man", "-ww", "-z", PAGE])).toMatchObject({ code: 0, stderr: "" });
});

testWith("mandoc")("the man page shows every option, and every example as it must be typed", async () => {
  const { stdout } = await sandbox().exec("mandoc", ["-Tutf8", PAGE]);
  const text = stdout.replace(/.\x08/g, "");
  for (const { examples, options = {} } of await loadCommands()) {
    for (const [, line] of examples) expect(text).toContain(line);
    for (const name of Object.keys(options)) expect(text).toContain(`--${name}`);
  }
  for (const title of ["EXIT STATUS", "ENVIRONMENT", "FILES"]) expect(text).toContain(`\n${title}\n`);
});
