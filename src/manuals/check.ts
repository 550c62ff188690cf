import type { Machine } from "../system/paths.ts";
import { annotate } from "./annotate.ts";
import type { Annotation, ProgramUse } from "./annotation.ts";

export interface Check {
  readonly annotation: Annotation;
  readonly warnings: string[];
  /** The uses with an option that the manual lacks. */
  readonly doubted: ProgramUse[];
  readonly risk: "low" | "high";
  /** Why the risk is high, each in a few words. */
  readonly reasons: string[];
}

/** Checks a line meant for `shell`, a name such as bash or powershell, against this machine. Runs no program. */
export async function checkCommand(line: string, shell: string, machine: Machine): Promise<Check> {
  const annotation = await annotate(line, machine);
  const doubted = annotation.programs.filter(
    ({ manuals, options }) => manuals.length > 0 && options.some(({ option }) => !option),
  );
  const warnings = doubted.flatMap(({ name, options }) =>
    options.filter(({ option }) => !option).map((use) => `The manual of ${name} has no option ${use.name}.`),
  );
  return { annotation, warnings, doubted, risk: "high", reasons: [`its effect in ${shell} is not known`] };
}
