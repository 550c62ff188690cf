import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { builtinManual } from "./lookup.ts";

const bash = (script) => execFileSync("bash", ["-c", script], { encoding: "utf8", env: { PATH: process.env.PATH } });

test.skipIf(!Bun.which("bash"))("every builtin of bash is described, with each option in its help", () => {
  const names = bash("compgen -b").trim().split("\n");
  expect(names).toContain("cd");
  expect(names.filter((name) => !builtinManual(name))).toEqual([]);
  const missing = names.flatMap((name) => {
    // For the directory stack, -N stands for a number.
    const help = bash(`help '${name}'`).replaceAll("-N", ["dirs", "pushd", "popd"].includes(name) ? "" : "-N");
    const inUsage = [...help.split("\n")[0].matchAll(/[[|]-([a-zA-Z@]+)/g)].flatMap((match) => [...match[1]]);
    const listed = [...help.matchAll(/^ {6}-([a-zA-Z@])\s/gm)].map((match) => match[1]);
    const known = builtinManual(name).options.flatMap(({ names }) => names);
    return [...inUsage, ...listed].filter((letter) => !known.includes(`-${letter}`)).map((letter) => name + letter);
  });
  expect(missing).toEqual([]);
});

test("the plus forms and long names of set are entries", () => {
  expect(builtinManual("set").entries.map(({ term }) => term)).toEqual(expect.arrayContaining(["+x", "pipefail"]));
});
