// Questions that only a look at a prepared folder can answer, asked with and without tools.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { Asking, Reply } from "./ask.ts";

const FILES = {
  "README.md": "# Lanternfish\n\nA tide calculator, kept by the Brixworth sailing club.\n",
  "package.json": '{ "name": "lanternfish", "version": "4.17.2", "license": "EUPL-1.2" }\n',
  "settings.ini": "[server]\nport = 7342\nhost = pelican.example\n",
  "todo.txt": "1. repaint the buoy\n2. order more rope\n",
  "crew.csv": "name,role\nIngrid,navigator\nTobias,cook\n",
  "logs/app.log": "09:00 INFO started\n09:14 ERROR barometer unplugged\n",
  "src/tides.py": "MAX_DEPTH = 863\n\ndef spring_range(day):\n    return day * 2  # FIXME moon phase\n",
  "docs/moorings.md": "Guests moor at berth 58.\n",
};

/** Each with the pattern that a right answer matches. No pattern matches its own question. */
const QUESTIONS: readonly (readonly [words: string, right: RegExp])[] = [
  ["what is the project in README.md called", /lanternfish/i],
  ["who keeps this project, according to README.md", /brixworth/i],
  ["what version does package.json give", /4\.17\.2/],
  ["which licence does package.json name", /EUPL/],
  ["which port is set in settings.ini", /7342/],
  ["which host is set in settings.ini", /pelican/],
  ["what is the first item in todo.txt", /buoy/],
  ["what does todo.txt say to order", /rope/],
  ["who is the navigator in crew.csv", /Ingrid/],
  ["what is the role of Tobias in crew.csv", /cook/i],
  ["what is the error in logs/app.log", /barometer/],
  ["at what time did the error in logs/app.log happen", /9:14/],
  ["what is MAX_DEPTH in src/tides.py", /863/],
  ["which function does src/tides.py define", /spring_range/],
  ["which file is in the docs folder", /moorings/],
  ["which csv file is in this folder", /crew/],
  ["which ini file is in this folder", /settings\.ini/],
  ["which file holds the word FIXME", /tides\.py/],
  ["which file mentions a barometer", /app\.log/],
  ["at which berth do guests moor, by the files here", /\b58\b/],
];

function isRight(words: string, right: RegExp, hasTools: boolean, cwd: string, asking: Asking): boolean {
  const tools = hasTools ? ["--tools", "--max-steps=3"] : ["--no-tools"];
  const line = [asking.executable, "--json", "--no-history", "--no-stdin", ...asking.options, ...tools, "--", words];
  // With no PATH and no terminal, run_command finds no program and gets no yes. Only the file tools can act.
  const { stdout } = Bun.spawnSync(line, { cwd, env: { ...process.env, PATH: "" }, stdin: "ignore" });
  const { ok, text = "", error } = JSON.parse(stdout.toString()) as Reply;
  if (error && error.code !== "empty_answer") throw new Error(`${error.message} ${error.hint ?? ""}`);
  return ok && right.test(text);
}

/** Returns one line with tools, and one without. */
export function measureTools(asking: Asking): string[] {
  const folder = mkdtempSync(join(tmpdir(), "yo-eval-"));
  try {
    for (const [name, text] of Object.entries(FILES)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
    return [true, false].map((hasTools) => {
      const right = QUESTIONS.filter(([words, pattern], at) => {
        console.error(`${at + 1} of ${QUESTIONS.length}`);
        return isRight(words, pattern, hasTools, folder, asking);
      });
      return `folder, ${hasTools ? "with" : "without"} tools: ${right.length} of ${QUESTIONS.length} right`;
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
