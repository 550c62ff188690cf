import { shellName } from "../../shell/user-shell.ts";
import type { Machine } from "../../system/paths.ts";
import type { Check } from "../checks/check.ts";
import { hasProgram } from "./forms.ts";
import { optionExamples, programNamedIn, toldProgram } from "./manual-options.ts";
import { programsOf, type Recipe } from "./recipe.ts";
import { isAboutCode, searchCookbook } from "./search.ts";
import { taskIn } from "./wording.ts";

export interface Example {
  readonly command: string;
  readonly description: string;
  /** `cookbook`, or a manual such as `grep(1)`. */
  readonly source: string;
  readonly risk: "low" | "high";
  /** Why the risk is high. */
  readonly reasons: string[];
  /** Such as that a program is not installed. */
  readonly notes: string[];
}

type Candidate = Pick<Example, "command" | "description" | "source"> & Pick<Recipe, "effect"> & { mustBeSafe: boolean };

const MOST = 3;
const COOKBOOK = "cookbook";
/** Words with no "how do I" may be about anything, so they must fit better. */
const LEAST_FIT = { explicit: 0.5, bare: 0.6, overManual: 0.75 };
/** These want prose, and a command would not answer them. */
const WANTS_PROSE =
  /^(?:why|explain|describe|define|translate|summari[sz]e|should|what (?:does|do|happen)|how (?:does|come)|what(?: is|['’]?s| are) (?:an? |the (?:difference|meaning|point|purpose)\b|\S+$))/i;
const BASH_SYNTAX = /; (?:do|then) |\$\{|\$\(\(|\[\[|<\(|<<|^\w+=\S*(?:;|$)|\$\?/;

/** Reading manuals takes most of the time, so a recipe that only looks is asked just whether it is installed. */
async function findings(
  { command, source, effect }: Candidate,
  machine: Machine,
): Promise<Pick<Check, "reasons" | "warnings">> {
  if (effect || source !== COOKBOOK) return (await import("../checks/check.ts")).checkCommand(command, "bash", machine);
  const missing = new Set(programsOf(command).filter((name) => !hasProgram(name, machine)));
  return { reasons: [], warnings: [...missing].map((name) => `${name} is not installed.`) };
}

async function checked(candidate: Candidate, machine: Machine): Promise<Example> {
  const { command, description, source, effect } = candidate;
  const found = await findings(candidate, machine);
  const reasons =
    found.reasons.length === 0 && effect === "destroys" ? ["it removes or replaces something"] : found.reasons;
  const isForeign = shellName(machine) === "fish" && BASH_SYNTAX.test(command);
  const notes = [...found.warnings, ...(isForeign ? ["This is written for Bash."] : [])];
  return { command, description, source, risk: reasons.length > 0 ? "high" : "low", reasons, notes };
}

/** Up to three commands for a "how do I" question or a task, best first. None when nothing fits. Runs no program. */
export async function findExamples(question: string, machine: Machine): Promise<Example[]> {
  const asked = taskIn(question);
  if (!asked || isAboutCode(asked.task)) return [];
  if (!asked.isExplicit && (WANTS_PROSE.test(asked.task) || !asked.task.includes(" "))) return [];
  const found = searchCookbook(asked, asked.isExplicit ? LEAST_FIT.explicit : LEAST_FIT.bare, machine);
  const [best] = found;
  // A recipe is a whole command, so the manual is read only when the best fits loosely or is about another program.
  const named = programNamedIn(asked.task, machine);
  const isSettled = best && best.fit >= LEAST_FIT.overManual && programsOf(best.command).includes(named?.name ?? "");
  const isOnlySetting = best && /^(?:in|on|through|over|via|from|under|inside|to)$/.test(named?.before.at(-1) ?? "");
  const options = named && !isSettled && !isOnlySetting ? await optionExamples(named, machine) : [];
  const candidates: Candidate[] = [
    // An option that only shares words with the task is too weak a reason to offer a risk.
    ...options.slice(0, best ? 1 : MOST).map((option) => ({ ...option, mustBeSafe: true })),
    ...found.map(({ command, recipe: { does, effect }, overreaches }) => ({
      command,
      description: does,
      source: COOKBOOK,
      effect,
      mustBeSafe: overreaches,
    })),
  ];
  const all = (await Promise.all(candidates.map((each) => checked(each, machine)))).filter(
    ({ risk }, at) => risk === "low" || !candidates[at]?.mustBeSafe,
  );
  const told = toldProgram(asked.task) ?? "";
  const withTold = all.filter(({ command }) => programsOf(command).includes(told));
  return (withTold.length > 0 ? withTold : all).slice(0, MOST);
}
