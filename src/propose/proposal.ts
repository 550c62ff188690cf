import { MASK } from "../input/masking/secret-patterns.ts";
import { type Check, checkCommand } from "../manuals/checks/check.ts";
import { shellName } from "../shell/user-shell.ts";
import type { Machine } from "../system/paths.ts";
import { sanitize } from "../terminal/sanitize.ts";

/** A checked command, ready to be offered. */
export interface Proposal {
  /** Free of hidden characters, so that it reads as it runs. */
  command: string;
  /** What came with it, such as a diagnosis. */
  prose: string;
  check: Check;
  /** Those of the check, and those that asking again would not mend. */
  warnings: string[];
  /** The answer as the model sent it. Missing, like the next two, when no model was asked. */
  text?: string;
  /** What `--json` says of the answer. */
  fields?: object;
  /** Asks the model for a change to `command`. */
  revise?(wish: string, command: string): Promise<Proposal>;
}

const INVISIBLE = /[\p{Cf}\p{Default_Ignorable_Code_Point}]/gu;
const ODD_SPACE = /[^\S \t\n]|\u2800/gu;

/** Checks a command from any source. */
export async function proposalOf(given: string, prose: string, machine: Machine): Promise<Proposal> {
  const visible = sanitize(given).replace(INVISIBLE, "").replace(ODD_SPACE, " ").toWellFormed();
  const command = visible.trim();
  const check = await checkCommand(command, shellName(machine), machine);
  const warnings = [...check.warnings];
  if (visible !== given) warnings.push("Hidden characters were taken out of the command.");
  if (command.includes(MASK)) warnings.push(`${MASK} stands for a masked secret. Put the real value in its place.`);
  return { command, prose, check, warnings };
}
