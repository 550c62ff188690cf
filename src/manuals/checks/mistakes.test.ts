import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { suiteFolder } from "../../../tests/support/suite-folder.ts";
import { locatePage } from "../pages/locate.ts";
import { checkCommand } from "./check.ts";

const home = suiteFolder();
const machine = { env: { HOME: home, PATH: join(home, "bin") }, platform: "linux" } as const;
const listed = (name: string) =>
  readFileSync(new URL(`lines/${name}.txt`, import.meta.url), "utf8")
    .trim()
    .split("\n");
const mistakes = async (line: string) =>
  (await checkCommand(line, "bash", machine)).warnings.filter((warning) => !warning.endsWith("is not installed."));
const PAGES = "git apt-get systemctl journalctl timedatectl ip ssh find sed tar ps".split(" ");
const lacking = PAGES.filter((name) => !locatePage(name, machine));

/** Without its page, a program is judged by yo's notes, which say less. */
function forEachLine(name, title, check) {
  for (const line of listed(name)) {
    const page = process.platform === "linux" ? lacking.find((each) => line.includes(each)) : "Linux";
    if (page && !(process.env.CI && process.platform === "linux"))
      test.skip(`${title} ${line} (needs ${page}'s manual)`);
    else test(`${title} ${line}`, () => check(line));
  }
}

forEachLine("wrong", "warns of", async (line) => {
  expect(await mistakes(line)).not.toEqual([]);
});

forEachLine("right", "accepts", async (line) => {
  expect(await mistakes(line)).toEqual([]);
});

test.each([
  ["docker remove web", "docker remove is not in yo's notes; the nearest is rm."],
  ["find . -size +100MB", "find -size takes a whole number with c, k, M or G, such as +100M, not +100MB."],
  ["sed s/a/b f", "The sed script has an s command that is not closed."],
  ["ls –l", "–l starts with a typographic dash: type - or --."],
])("says what is wrong with %s", async (line, warning) => {
  expect(await mistakes(line)).toEqual([warning]);
});

test("an alias, an included alias and a plugin are subcommands", async () => {
  const lines = ["git comit", "git stats", "git statu"];
  for (const line of lines) expect(await mistakes(line)).toHaveLength(1);
  mkdirSync(join(home, "bin"));
  writeFileSync(join(home, "bin", "git-statu"), "", { mode: 0o755 });
  writeFileSync(join(home, ".gitconfig"), "[alias]\r\n\tcomit = commit\r\n[include]\r\n\tpath = ~/more\r\n");
  writeFileSync(join(home, "more"), "[alias]\nstats = diff --stat\n");
  for (const line of lines) expect(await mistakes(line)).toEqual([]);
});
