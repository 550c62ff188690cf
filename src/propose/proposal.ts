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
  revise?(wish: string, command: string): Promise<Proposal | undefined>;
}

const INVISIBLE = /[\p{Cf}\p{Default_Ignorable_Code_Point}]/gu;
const ODD_SPACE = /[^\S \t\n]|\u2800/gu;
/** `<file>` as a word of its own, unlike a tag in quotes or `<in >out`, and the paths that only examples have. */
const ANGLED_PLACEHOLDER = /(?<=^|[\s=/:@])<[a-z][\w.-]*(?: [\w.-]+)*>(?!\w)/i;
const PLACEHOLDER_NAME = /(?<![\w/.-])\/?path\/to\b[\w/.-]*|\b(?:your_[a-z_]+|YOUR_[A-Z_]+)\b(?<!\$\{?\w+)/;
const QUOTED = /'[^']*'|"[^"]*"|<<[\s\S]*/g;

function placeholderIn(command: string): string | undefined {
  return (ANGLED_PLACEHOLDER.exec(command.replace(QUOTED, "''")) ?? PLACEHOLDER_NAME.exec(command))?.[0];
}

/** Checks a command from any source. */
export async function proposalOf(given: string, prose: string, machine: Machine): Promise<Proposal> {
  const visible = sanitize(given).replace(INVISIBLE, "").replace(ODD_SPACE, " ").toWellFormed();
  const command = visible.trim();
  const check = await checkCommand(command, shellName(machine), machine);
  const warnings = [...check.warnings];
  if (visible !== given) warnings.push("Hidden characters were taken out of the command.");
  if (command.includes(MASK)) warnings.push(`${MASK} stands for a masked secret. Put the real value in its place.`);
  const placeholder = placeholderIn(command);
  if (placeholder) warnings.push(`${placeholder} looks like a placeholder. Put the real value in its place.`);
  return { command, prose, check, warnings };
}
