import { shellName } from "../../shell/user-shell.ts";
import type { Machine } from "../../system/paths.ts";
import { checkCommand } from "../checks/check.ts";
import { optionExamples, toldProgram } from "./manual-options.ts";
import { programsOf } from "./recipe.ts";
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

type Candidate = Pick<Example, "command" | "description" | "source"> & { destroys?: boolean };

const MOST = 3;
/** Words with no "how do I" may be about anything, so they must fit better. */
const LEAST_FIT = { explicit: 0.5, bare: 0.6, overManual: 0.75 };
/** These want prose, and a command would not answer them. */
const WANTS_PROSE =
  /^(?:why|explain|describe|define|translate|summari[sz]e|should|what (?:does|do|happen)|how (?:does|come)|what(?: is|['’]?s| are) (?:an? |the (?:difference|meaning|point|purpose)\b|\S+$))/i;
const BASH_SYNTAX = /; (?:do|then) |\$\{|\$\(\(|\[\[|<\(|<<|^\w+=\S*(?:;|$)|\$\?/;

async function checked({ destroys, ...example }: Candidate, machine: Machine): Promise<Example> {
  const check = await checkCommand(example.command, "bash", machine);
  const reasons = check.reasons.length === 0 && destroys ? ["it removes or replaces something"] : check.reasons;
  const isForeign = shellName(machine) === "fish" && BASH_SYNTAX.test(example.command);
  const notes = [...check.warnings, ...(isForeign ? ["This is written for Bash."] : [])];
  return { ...example, risk: reasons.length > 0 ? "high" : "low", reasons, notes };
}

/** Up to three commands for a "how do I" question or a task, best first. None when nothing fits. Runs no program. */
export async function findExamples(question: string, machine: Machine): Promise<Example[]> {
  const asked = taskIn(question);
  if (!asked || isAboutCode(asked.task)) return [];
  if (!asked.isExplicit && (WANTS_PROSE.test(asked.task) || !asked.task.includes(" "))) return [];
  const found = searchCookbook(asked, asked.isExplicit ? LEAST_FIT.explicit : LEAST_FIT.bare, machine);
  const recipes = found.map(({ command, recipe }) => ({
    command,
    description: recipe.does,
    source: "cookbook",
    destroys: recipe.effect === "destroys",
  }));
  const [best] = found;
  const options = await optionExamples(asked.task, machine);
  const fromManual = await Promise.all(options.map(({ program: _, ...example }) => checked(example, machine)));
  const fromCookbook = (await Promise.all(recipes.map((recipe) => checked(recipe, machine)))).filter(
    ({ risk }, at) => risk === "low" || !found[at]?.overreaches,
  );
  // A recipe is a whole command, so it leads unless it fits loosely or is about another program.
  const leads =
    best && best.fit >= LEAST_FIT.overManual && programsOf(best.command).includes(options[0]?.program ?? "");
  const safe = fromManual.filter(({ risk }) => risk === "low");
  const all = leads ? [...fromCookbook, ...fromManual] : [...safe.slice(0, best ? 1 : MOST), ...fromCookbook];
  const told = toldProgram(asked.task) ?? "";
  const withTold = all.filter(({ command }) => programsOf(command).includes(told));
  return (withTold.length > 0 ? withTold : all).slice(0, MOST);
}
