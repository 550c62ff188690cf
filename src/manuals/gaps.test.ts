import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { suiteFolder } from "../../tests/support/suite-folder.ts";
import { annotate } from "./annotate/annotate.ts";
import { answerFromManuals } from "./questions/answer.ts";

const home = suiteFolder();
const machine = { env: { MANPATH: home }, platform: "linux", home } as const;
mkdirSync(join(home, "man1"));
for (const [name, synopsis, body] of [
  ["bus", "bus [--user] [--dest name]", "With --user, talks to your own bus."],
  ["date", "date", ".TP\n-u\nUniversal."],
  ["printf", "printf", ".TP\n--help\nHelps."],
  ["hush", "hush", ".HP\n-q, --quiet\n.TP\n-s, --silent\nSays less.\n.TP\n[--add] file\nAdds."],
  ["perl", "perl", "See perlrun."],
  ["ip", "ip OBJECT", "Networks."],
  ["ip-address", "ip address", "Addresses."],
]) {
  const page = `.TH X 1\n.SH NAME\n${name} \\- about ${name}\n.SH SYNOPSIS\n${synopsis}\n.SH DESCRIPTION\n${body}\n`;
  writeFileSync(join(home, `man1/${name}.1`), page);
}

test.each([
  ["bus --user", "--user", { description: "With --user, talks to your own bus." }],
  ["bus --dest x", "x", { kind: "value" }],
  ["perl -pe 1", "-e", { source: "spec" }],
  ["hush -q", "-q", { description: "Says less." }],
  ["hush --add f", "--add", { description: "Adds." }],
  ["date -v", "-v", { description: null }],
  ["cpio -pdm out", "-d", { source: "spec" }],
  ["ip addr", "addr", { kind: "subcommand", page: "ip-address(1)" }],
  ["docker run --nme x img", "img", { kind: "argument" }],
])("%s", async (line, text, expected) => {
  expect((await annotate(line, machine)).parts.find((part) => part.text === text)).toMatchObject(expected);
});

test("an answer cites the source of a borrowed option", async () => {
  expect((await answerFromManuals("what does printf -v do", machine))?.sources).toContain("printf (shell builtin)");
});
