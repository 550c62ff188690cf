// Runs the recipes of one chapter that have a test. One sandbox serves them all, and is emptied between them.

import type { Chapter, Task } from "../../scripts/cookbook/read.ts";
import { runInSandbox } from "../../scripts/sandbox.ts";

const SECONDS = 180;
/** The set-up, the command and the condition share a shell, so that a `cd` or a variable can be tested. */
const TRIAL = `
{ eval "$1"; eval "$2"; } >/dev/null 2>&1
eval "$3" >/tmp/.printed 2>/tmp/.errors
eval "$4" >/dev/null 2>&1 && : >/tmp/.held`;
const SCRIPT = `
trial=$1 setup=$2; shift 2
while (( $# )); do
  timeout -s KILL 20 bash -c "$trial" bash "$setup" "$1" "$2" "$3" >/dev/null 2>&1
  shift 3
  [[ -e /tmp/.held ]] && printf held
  for file in /tmp/.printed /tmp/.errors; do printf '\\0'; head -c 20000 $file | tr -d '\\0'; done
  printf '\\0'
  chmod -R u+rwx /work /tmp; find /work /tmp -mindepth 1 -delete
done`;

/** Says which tests fail, and which would pass even if the command did nothing. */
export function trialFaults({ setup = "", task }: Chapter): string[] {
  const tested = task.filter(({ prints, then }) => prints ?? then);
  const args = tested.flatMap(({ given = "", run = "", then = "true" }) => [given, run, then, given, "true", then]);
  const { stdout, stderr } = runInSandbox(SCRIPT, [TRIAL, setup, ...args], SECONDS);
  const fields = stdout.split("\0");
  if (fields.length <= args.length) return [`The sandbox ended early: ${stderr}`];
  const passes = ({ prints = "" }: Task, at: number): boolean =>
    fields[at] === "held" && new RegExp(prints, "m").test(fields[at + 1] ?? "");
  return tested.flatMap((each, index) => {
    const at = index * 6;
    const output = JSON.stringify(`${fields[at + 1]}${fields[at + 2]}`.slice(0, 300));
    if (!passes(each, at)) return [`${each.does}: the test fails. It printed ${output}`];
    return passes(each, at + 3) ? [`${each.does}: the test passes without the command`] : [];
  });
}
