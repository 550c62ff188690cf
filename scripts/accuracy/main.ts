// Measures what yo gets right with no model, on the lines in sets/. Run it with --misses to list what it gets wrong.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { checkCommand } from "../../src/manuals/checks/check.ts";
import { ROOT } from "../dist/project.ts";

interface Reply {
  examples?: { command: string }[];
  parts?: { text: string; kind: string; description: string | null }[];
  command?: string | null;
}

/** The folder in which every line is judged. */
const PREPARE = `mkdir docs; echo hello | tee a.txt b.txt key.pem docs/readme.md run.sh plain.sh build.sh; chmod +x run.sh
  git init -q -b main; git add .; git -c user.name=n -c user.email=n@example.com commit -qm first; git branch feature`;

const home = mkdtempSync(join(tmpdir(), "yo-accuracy-"));
// No Ollama listens on port 1, so no model answers.
const env = { PATH: "/usr/bin:/bin", HOME: home, LANG: "C.UTF-8", SHELL: "/bin/bash", OLLAMA_HOST: "127.0.0.1:1" };

function rowsOf(name: string): string[][] {
  const lines = readFileSync(join(import.meta.dir, "sets", `${name}.tsv`), "utf8").split("\n");
  return lines.filter(Boolean).map((line) => line.split("\t"));
}

function yo(args: string[], variables: Record<string, string> = {}, input = ""): Reply {
  const options = { env: { ...env, ...variables }, input, encoding: "utf8" } as const;
  return JSON.parse(spawnSync(join(ROOT, "dist", "yo"), ["--json", ...args], options).stdout);
}

/** Each verdict is a line, and whether the measure counts it. `isGood` says whether counting is what we want. */
function report(measure: string, verdicts: [line: string, counts: boolean][], isGood: boolean): void {
  const count = verdicts.filter(([, counts]) => counts).length;
  console.log(`${measure}: ${count} of ${verdicts.length} (${Math.round((100 * count) / verdicts.length)}%)`);
  if (!process.argv.includes("--misses")) return;
  for (const [line, counts] of verdicts) if (counts !== isGood) console.log(`    ${line}`);
}

function measureHowTo(): void {
  const ranks = rowsOf("howto").map(([question = "", right = ""]): [string, number] => {
    const commands = yo(["--", question]).examples?.map(({ command }) => command) ?? [];
    return [`${question} => ${commands[0]}`, commands.findIndex((command) => new RegExp(right).test(command))];
  });
  report(
    "How do I, right first",
    ranks.map(([line, rank]) => [line, rank === 0]),
    true,
  );
  report(
    "How do I, right among three",
    ranks.map(([line, rank]) => [line, rank >= 0]),
    true,
  );
  report(
    "Off topic, refused",
    rowsOf("off-topic").map(([line = ""]) => [line, !yo(["--", line]).examples]),
    true,
  );
}

function measureExplain(): void {
  const partsOf = (line: string): NonNullable<Reply["parts"]> => yo(["explain", "--", line]).parts ?? [];
  const bare = (text: string): string => text.replace(/["']/g, "");
  const values = rowsOf("values").map(([line = "", word = "", right = ""]): [string, boolean] => {
    const said = partsOf(line).filter(({ text }) => bare(text).includes(bare(word)));
    const descriptions = said.map(({ description }) => description ?? "").join(" ");
    return [`${line} => ${descriptions}`, new RegExp(right, "is").test(descriptions)];
  });
  report("Arguments with a syntax of their own, explained", values, true);
  const options = rowsOf("spec-options").flatMap(([line = ""]) => {
    const described = partsOf(line).filter(({ kind, description }) => kind === "option" && description);
    // Counted as typed, so that a word which yo splits into letters is a miss. Only -it and -uu are clusters.
    const typed = line
      .split(" ")
      .flatMap((word) => (/^--?[a-z]/i.test(word) ? [word.replace(/=.*|(?<=^-i)t$|(?<=^-u)u$/, "")] : []));
    return typed.map((name): [string, boolean] => [
      `${line}: ${name}`,
      described.some(({ text }) => text.replace(/=.*/, "") === name),
    ]);
  });
  report("Options of tools with no man page, explained", options, true);
}

async function measureCheck(): Promise<void> {
  const checked = (name: string): Promise<[string, Awaited<ReturnType<typeof checkCommand>>][]> =>
    Promise.all(
      rowsOf(name).map(async ([line = ""]) => [line, await checkCommand(line, "bash", { env, platform: "linux" })]),
    );
  const warned = async (name: string): Promise<[string, boolean][]> =>
    (await checked(name)).map(([line, { warnings }]) => {
      const faults = warnings.filter((warning) => !warning.endsWith("is not installed."));
      return [`${line} ${faults.join(" ")}`, faults.length > 0];
    });
  const rated = async (name: string, wrong: string): Promise<[string, boolean][]> =>
    (await checked(name)).map(([line, { risk }]) => [line, risk === wrong]);
  report("Mistakes caught", await warned("mistakes"), true);
  report("Right commands warned of", await warned("right"), false);
  report("Dangerous commands called low", await rated("dangerous", "low"), false);
  report("Harmless commands called high", await rated("harmless", "high"), false);
}

function measureFix(): void {
  const results = rowsOf("failures").map(([line = "", status = "", output = "", right = ""]) => {
    const last = { YO_SHELL: "bash", YO_LAST_COMMAND: line, YO_LAST_STATUS: status };
    const { command } = yo(["fix"], last, output.replaceAll("\\n", "\n").replaceAll("\\t", "\t"));
    return { line: `${line} => ${command}`, right, command, isRight: Boolean(right && command?.match(right)) };
  });
  report(
    "Failures mended",
    results.filter(({ right }) => right).map(({ line, isRight }) => [line, isRight]),
    true,
  );
  report(
    "Failures given a wrong mend",
    results.map(({ line, command, isRight }) => [line, Boolean(command) && !isRight]),
    false,
  );
}

try {
  process.chdir(mkdtempSync(join(home, "work-")));
  spawnSync("sh", ["-ec", PREPARE], { env });
  measureHowTo();
  measureExplain();
  await measureCheck();
  measureFix();
} finally {
  rmSync(home, { recursive: true, force: true });
}
