import type { LastCommand } from "../../shell/last/record.ts";
import type { Machine } from "../../system/paths.ts";
import { annotate } from "../annotate/annotate.ts";
import type { Annotation, ProgramUse } from "../annotate/annotation.ts";
import { optionSlip, type Slip, subcommandSlip } from "./mend-arguments.ts";
import { isInstalled, programMeantBy } from "./mend-program.ts";
import { isSwap } from "./mend-spelling.ts";
import { ERROR_RULES } from "./rules/errors.ts";
import { FILE_RULES } from "./rules/files.ts";
import { HABIT_RULES } from "./rules/habits.ts";
import { unpasted } from "./rules/pasted.ts";
import { PRIVILEGE_RULES } from "./rules/privileges.ts";
import { PROGRAM_RULES, SUGGESTED_INSTALL } from "./rules/programs.ts";
import { PROJECT_RULES } from "./rules/projects.ts";
import { type Rule, stepsOf } from "./rules/rule.ts";

export interface Mend {
  readonly command: string;
  /** What was changed, a sentence a change. */
  readonly diagnosis: string;
}

const NOT_FOUND = 127;
const MAX_SLIPS = 4;
const MAX_PLACES = 20;
/** The commands that these start are on another machine, or among other programs. */
const ELSEWHERE = new Set(["ssh", "docker", "docker-compose", "podman", "kubectl", "chroot", "nsenter", "busybox"]);
/** These leave the command to the user's shell, which knows aliases and functions. */
const SAME_SHELL = new Set(["time", "eval", "parallel"]);
const AS_ADMIN = new Set(["sudo", "doas", "pkexec", "run0", "su"]);
/** A file on PATH can have any name, and only such a one is safe to put in a line unquoted. */
const PLAIN_WORD = /^[\w.+:-]+$/;

function isUnder({ parent }: ProgramUse, starters: ReadonlySet<string>): boolean {
  return parent !== undefined && (starters.has(parent.name) || isUnder(parent, starters));
}

function isNotInstalled({ word }: ProgramUse, machine: Machine): boolean {
  return PLAIN_WORD.test(word.value) && !isInstalled(word.value, machine);
}

function saysNotFound(output: string, name: string): boolean {
  const phrases = [`${name}: command not found`, `command not found: ${name}`, `Unknown command: ${name}`];
  return output.split("\n").some((line) => phrases.some((phrase) => ` ${line.trim()}`.endsWith(` ${phrase}`)));
}

async function programSlip(
  program: ProgramUse,
  isLastMissing: boolean,
  { status, output = "" }: LastCommand,
  machine: Machine,
): Promise<Slip | undefined> {
  const { word, parent } = program;
  const typed = word.value;
  const isCertain = (parent && !SAME_SHELL.has(parent.name)) || saysNotFound(output, typed);
  if (!isCertain && status !== NOT_FOUND) return undefined;
  const meant = await programMeantBy(typed, isUnder(program, AS_ADMIN), machine);
  // One missing program accounts for the status. An earlier word may still be an alias, unless it is plainly a slip.
  return meant && (isCertain || isLastMissing || isSwap(typed, meant)) ? { word, typed, meant } : undefined;
}

/** Words carry no position, so each place with the same letters is tried until the right word has changed. */
async function rewrite(
  line: string,
  program: ProgramUse,
  index: number,
  slip: Slip,
  machine: Machine,
): Promise<string | undefined> {
  const { word, typed, meant } = slip;
  const position = program.call.items.indexOf(word);
  const wanted = word.value.replace(typed, meant);
  const places = [...line.matchAll(new RegExp(`(?<![\\w-])${RegExp.escape(typed)}(?![\\w-])`, "g"))];
  for (const { index: at } of places.slice(0, MAX_PLACES)) {
    const changed = line.slice(0, at) + meant + line.slice(at + typed.length);
    const item = (await annotate(changed, machine)).programs[index]?.call.items[position];
    if (item && "value" in item && item.value === wanted) return changed;
  }
  return undefined;
}

async function mendOneWord(
  failure: LastCommand,
  { programs }: Annotation,
  lastMissing: string | undefined,
  machine: Machine,
): Promise<Mend | undefined> {
  for (const program of programs.filter((each) => !isUnder(each, ELSEWHERE))) {
    const isMissing = isNotInstalled(program, machine);
    let slip = isMissing ? await programSlip(program, program.name === lastMissing, failure, machine) : undefined;
    // No spelling of its arguments helps a program that was not found.
    if (!(isMissing && failure.status === NOT_FOUND)) slip ??= subcommandSlip(program, machine) ?? optionSlip(program);
    if (!slip || !PLAIN_WORD.test(slip.meant)) continue;
    const command = await rewrite(failure.command, program, programs.indexOf(program), slip, machine);
    if (command) return { command, diagnosis: `\`${slip.typed}\` looks like a slip for \`${slip.meant}\`.` };
  }
  return undefined;
}

/** Corrects mistyped programs, subcommands and options from PATH and the manuals. */
async function mendSpelling(failure: LastCommand, machine: Machine): Promise<Mend | undefined> {
  let { command } = failure;
  const sentences: string[] = [];
  let lastMissing: string | undefined;
  while (sentences.length < MAX_SLIPS) {
    const annotation = await annotate(command, machine);
    if (annotation.errors.length > 0) break;
    lastMissing ??= annotation.programs.findLast((program) => isNotInstalled(program, machine))?.name;
    const step = await mendOneWord({ ...failure, command }, annotation, lastMissing, machine);
    if (!step) break;
    command = step.command;
    sentences.push(step.diagnosis);
  }
  return sentences.length > 0 ? { command, diagnosis: sentences.join(" ") } : undefined;
}

function applyRules(rules: readonly Rule[], failure: LastCommand, machine: Machine): Mend | undefined {
  const { status = 1 } = failure;
  // The rules write POSIX commands, and a command that Ctrl-C or a signal ended had nothing wrong with it.
  const isRuledOut = machine.env.YO_SHELL === "powershell" || status === 0 || (status > 129 && status < 160);
  const steps = isRuledOut ? [] : stepsOf(failure, machine);
  for (const rule of rules) {
    for (const step of steps.filter(({ program }) => rule.programs?.includes(program) ?? true)) {
      const command = rule.mend(step);
      if (command && command !== failure.command) return { command, diagnosis: rule.why };
    }
  }
  return undefined;
}

/** A line with a typo never got as far as its branch or script, which may be misspelt too. */
function withNames(first: Mend | undefined, machine: Machine): Mend | undefined {
  const second = first && applyRules(PROJECT_RULES, { command: first.command }, machine);
  return first && second ? { ...second, diagnosis: `${first.diagnosis} ${second.diagnosis}` } : first;
}

/** Corrects a failed command from its error, the files, PATH and the manuals. Runs no program. */
export async function mend(failure: LastCommand, machine: Machine): Promise<Mend | undefined> {
  const command = failure.status === 0 ? failure.command : unpasted(failure.command);
  if (command !== failure.command)
    return { command, diagnosis: "A pasted prompt sign, dash, quote or space is in the line." };
  return (
    applyRules([...HABIT_RULES, ...PROGRAM_RULES, ...PROJECT_RULES], failure, machine) ??
    withNames(await mendSpelling(failure, machine), machine) ??
    applyRules([...ERROR_RULES, ...PRIVILEGE_RULES, ...FILE_RULES, SUGGESTED_INSTALL], failure, machine)
  );
}
