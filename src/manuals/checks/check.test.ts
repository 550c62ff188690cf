import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { suiteFolder } from "../../../tests/support/suite-folder.ts";
import { checkCommand } from "./check.ts";

const home = suiteFolder();

function system(name: string, pages: Record<string, string[]>) {
  const root = join(home, name);
  mkdirSync(join(root, "man1"), { recursive: true });
  for (const [program, tags] of Object.entries(pages)) {
    writeFileSync(join(root, program), "", { mode: 0o755 });
    const entries = tags.map((tag) => `.TP\n${tag}\nLike the old \\fB\\-Q\\fR.\n`).join("");
    const page = `.TH X 1\n.SH NAME\n${program} \\- about\n.SH SYNOPSIS\n${program} [-YZ]\n.SH OPTIONS\n${entries}`;
    if (tags.length > 0) writeFileSync(join(root, "man1", `${program}.1`), page);
  }
  return { env: { HOME: home, PATH: root, MANPATH: root }, platform: "linux" } as const;
}

const gnu = system("gnu", {
  date: ["-d, --date=STRING", "-u, --universal"],
  sed: ["-i[SUFFIX], --in-place[=SUFFIX]", "-E"],
  stat: ["-f, --file-system", "-c, --format=FORMAT"],
  print: ["--debug"],
  python3: ["-m module"],
  ssh: [],
  docker: [],
  sudo: [],
});
const bsd = system("bsd", { sed: ["-i extension", "-E"], stat: ["-f format"] });

test.each([
  ["date -v-1d", "date(1) has no option -v-1d."],
  ["date -v+1d", "date(1) has no option -v+1d."],
  ["sudo date --univresal", "date(1) has no option --univresal; the nearest is --universal."],
  ["sed -i '' s/a/b/ f", "In sed(1), -i takes no separate suffix: leave out the ''."],
  ["stat -f %z f", "In stat(1), -f reports on the file system: a format follows -c."],
])("doubts %s", async (line, warning) => {
  const { warnings, doubted } = await checkCommand(line, "bash", gnu);
  expect(warnings).toEqual([warning]);
  expect(doubted).toHaveLength(1);
});

test("BSD's page turns the verdicts round", async () => {
  expect((await checkCommand("sed -i '' s/a/b/ f; stat -f %z f", "zsh", bsd)).warnings).toEqual([]);
  expect((await checkCommand("sed -i s/a/b/ f", "zsh", bsd)).warnings).toEqual([expect.stringContaining("suffix")]);
});

test("a shell's builtin is not held to the page of a program with its name", async () => {
  expect((await checkCommand("print -r x", "zsh", gnu)).warnings).toEqual([]);
  expect((await checkCommand("print -r x", "bash", gnu)).warnings).toEqual(["print(1) has no option -r."]);
});

test("names a missing program once, and a syntax error", async () => {
  expect((await checkCommand("absent | sudo absent", "sh", gnu)).warnings).toEqual(["absent is not installed."]);
  expect((await checkCommand("date 'x", "sh", gnu)).warnings).toEqual([expect.stringMatching(/^Syntax error/)]);
});

test.each([
  "date -u --date=yesterday",
  "date -Q -Z",
  "python3 -m http.server --bind ::1",
  "date -$flag",
  "docker ps --newer-than-the-spec",
  "cd /tmp && for f in *; do echo $f; done",
  "greet() { echo hi; }; greet",
  "$EDITOR f; ./build.sh; bin/tool",
  "ssh host 'absent; date -v-1d'",
  "docker exec box absent",
  "command -v absent && absent",
  "source venv/bin/activate && absent",
])("has no warning for %s", async (line) => {
  expect(await checkCommand(line, "bash", gnu)).toMatchObject({ warnings: [], doubted: [] });
});
