// Decides whether an answer is right. Nothing here uses yo's own reading of commands or manuals.
import { spawnSync } from "node:child_process";
import { runInSandbox } from "../sandbox.ts";
import { FOLDERS } from "./folders.ts";
import type { Question } from "./questions.ts";
import type { Task } from "./tasks.ts";

export interface Verdict {
  readonly isRight: boolean;
  /** The options that the program does not have. */
  readonly invented: readonly string[];
}

const LISTING = String.raw`{
  find . -name .git -prune -o -printf '%y %m %p %l\n'
  find . -name .git -prune -o -type f -exec cksum {} +
} | sort`;
/** Prints four fields: the files before, the command's output, its errors, and the files after. */
const TRIAL = String.raw`
eval "$1" >/dev/null
(eval "$3") 2>/dev/null; printf '\0'
timeout 10 bash -c "$2" >/tmp/.out 2>/tmp/.err
for file in /tmp/.out /tmp/.err; do head -c 100000 $file | tr -d '\0'; printf '\0'; done
(eval "$3") 2>/dev/null`;
const COMPLAINT =
  /(?:invalid|unrecognized|unknown|illegal) (?:option|predicate|switch)(?! to `s')[ :-]*?(?:-- )?[`'‘"]?(-*\w[\w-]*)|(?:unrecognized argument: )(-[\w-]+)|(-\w+): invalid option/gi;
/** So that a list of every option does not pass for an answer. */
const MOST_GUESSES = 3;

interface Outcome {
  before: string;
  output: string;
  errors: string;
  after: string;
}

/** Evens out what no reader minds: spacing, and the `./` before a path. */
function tidy(output: string): string {
  const lines = output.trimEnd().split("\n");
  return lines.map((line) => line.trim().replace(/\s+/g, " ").replace(/^\.\//, "")).join("\n");
}

function tryCommand({ folder, probe }: Task, command: string): Outcome {
  const { stdout } = runInSandbox(TRIAL, [`umask 022\n${FOLDERS[folder]}`, command, probe ?? LISTING]);
  const [before = "", output = "", errors = "", after = ""] = stdout.split("\0");
  return { before, output: tidy(output), errors, after };
}

const references = new Map<Task, Outcome>();

function referenceOutcome(task: Task): Outcome {
  const outcome = references.get(task) ?? tryCommand(task, task.reference);
  if (outcome.errors) throw new Error(`The reference for "${task.words}" fails here: ${outcome.errors}`);
  references.set(task, outcome);
  return outcome;
}

function didTask(task: Task, { before, output, after }: Outcome): boolean {
  if (task.compares === "files") return after === referenceOutcome(task).after;
  // A task that only asks to see something must leave the files alone.
  if (before !== after) return false;
  if (task.pattern) return task.pattern.test(output);
  if (task.compares === "lines") return output === referenceOutcome(task).output;
  const asSet = (text: string): string => text.replaceAll("/work/", "").split("\n").sort().join("\n");
  return asSet(output) === asSet(referenceOutcome(task).output);
}

/** An option is invented when the program itself says so. */
export function judgeCommand(task: Task, command: string): Verdict {
  const outcome = tryCommand(task, command);
  const invented = [...outcome.errors.matchAll(COMPLAINT)].map((match) => match.slice(1).join(""));
  return { isRight: didTask(task, outcome), invented: [...new Set(invented)] };
}

const pages = new Map<string, string>();

/** @internal A page as `man` prints it. */
export function manualText(page: string): string {
  const env = { PATH: process.env.PATH, LC_ALL: "C", MANWIDTH: "2000" };
  const read = (): string | undefined => spawnSync("man", ["1", page], { env, encoding: "utf8" }).stdout;
  const text = pages.get(page) ?? read()?.replace(/--\[no-\]([\w-]+)/g, "--$1, --no-$1");
  if (!text) throw new Error(`The questions need the man page of ${page}. Install it, or use --only tasks.`);
  pages.set(page, text);
  return text;
}

function optionsIn(text: string): string[] {
  return [...new Set(text.match(/(?<=^|[\s`'"(*[,/|])--?[a-z][\w-]*/gim))];
}

/** An option is invented when the text of the man page has it nowhere. */
export function judgeAnswer({ page, options, meaning }: Question, answer: string): Verdict {
  const listed = new Set(optionsIn(manualText(page)));
  // What follows a pipe belongs to another program.
  const named = optionsIn(answer.replace(/\|.*/g, "")).flatMap((word) => {
    const letters = [...word.slice(1).replace(/\d+$/, "")].map((letter) => `-${letter}`);
    return !listed.has(word) && letters.every((letter) => listed.has(letter)) ? letters : [word];
  });
  const guesses = [...new Set(named)];
  return {
    isRight: meaning?.test(answer) ?? guesses.slice(0, MOST_GUESSES).some((guess) => options.includes(guess)),
    invented: guesses.filter((guess) => !listed.has(guess)),
  };
}
