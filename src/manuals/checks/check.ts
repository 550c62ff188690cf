import { fishAsBash } from "../../shell/fish.ts";
import { readWindowsLine } from "../../shell/windows.ts";
import type { Machine } from "../../system/paths.ts";
import { annotate } from "../annotate/annotate.ts";
import type { Annotation, ProgramUse } from "../annotate/annotation.ts";
import { optionWarnings } from "./doubts.ts";
import { isBuiltin, missingPrograms } from "./installed.ts";
import { definedFunctions, riskReasons } from "./risk.ts";
import { subcommandWarnings } from "./subcommands.ts";
import { typographyWarnings } from "./typography.ts";
import { isProvided, runsElsewhere } from "./uses.ts";
import { valueWarnings } from "./values.ts";

export interface Check {
  readonly annotation: Annotation;
  readonly warnings: string[];
  /** The uses with a subcommand, option or value that does not fit. */
  readonly doubted: ProgramUse[];
  readonly risk: "low" | "high";
  /** Why the risk is high, each in a few words. */
  readonly reasons: string[];
}

type Findings = Omit<Check, "risk">;

const MAX_LINE_LENGTH = 16 * 1024;
/** These can make the line on screen differ from the line that runs. */
const HIDDEN = /(?![\t\n])[\p{Cc}\p{Bidi_Control}\u200b\u2028\u2029\u2060\ufeff]/gu;
const WINDOWS_SHELLS = ["powershell", "pwsh", "cmd"];
const POSIX_SHELLS = ["bash", "sh", "dash", "ash"];
const NEAR_POSIX_SHELLS = ["zsh", "ksh", "mksh", "fish"];

/** One mistake makes the rest of a command read wrongly, so only the first kind found is reported. */
async function useWarnings(use: ProgramUse, line: string, shell: string, machine: Machine): Promise<string[]> {
  const typography = typographyWarnings(use);
  if (typography.length > 0 || isProvided(use) || runsElsewhere(use) || definedFunctions(line).includes(use.name))
    return typography;
  if (isBuiltin(use, shell)) return ["kill", "umask"].includes(use.name) ? valueWarnings(use) : [];
  const invented = await subcommandWarnings(use, line, machine);
  const unknown = invented.length > 0 ? invented : await optionWarnings(use);
  return unknown.length > 0 ? unknown : valueWarnings(use);
}

async function checkAsBash(line: string, shell: string, machine: Machine): Promise<Findings> {
  const annotation = await annotate(shell === "fish" ? fishAsBash(line) : line, machine);
  const { programs, errors } = annotation;
  const reasons = riskReasons(line, annotation, machine);
  if (errors.length > 0) {
    // Another shell may accept what Bash rejects, but none accepts an open quote.
    const certain = errors.filter((error) => POSIX_SHELLS.includes(shell) || /unterminated.*quote/i.test(error));
    const warnings = certain.slice(0, 1).map((error) => `Syntax error: ${error.replace(/\.$/, "")}.`);
    return { annotation, warnings, doubted: [], reasons };
  }
  const warnings = missingPrograms(line, programs, shell, machine).map((name) => `${name} is not installed.`);
  const doubted: ProgramUse[] = [];
  for (const use of programs) {
    const found = await useWarnings(use, line, shell, machine);
    if (found.length > 0) doubted.push(use);
    warnings.push(...found);
  }
  return { annotation, warnings, doubted, reasons };
}

async function examine(line: string, shell: string, machine: Machine): Promise<Findings> {
  const unread = { annotation: await annotate("", machine), warnings: [], doubted: [] };
  if (line.length > MAX_LINE_LENGTH) return { ...unread, reasons: ["it is too long to check"] };
  if (POSIX_SHELLS.includes(shell) || NEAR_POSIX_SHELLS.includes(shell)) return checkAsBash(line, shell, machine);
  if (!WINDOWS_SHELLS.includes(shell)) return { ...unread, reasons: [`${shell} commands cannot be checked`] };
  const { reasons, portable } = readWindowsLine(line, shell);
  const plain = portable.join("\n");
  return { ...unread, reasons: [...reasons, ...riskReasons(plain, await annotate(plain, machine), machine)] };
}

function printable(messages: readonly string[]): string[] {
  return [...new Set(messages.map((message) => message.replace(HIDDEN, "").replace(/\s+/g, " ")))];
}

/** Checks a line meant for `shell`, a name such as bash or powershell, against this machine. Runs no program. */
export async function checkCommand(line: string, shell: string, machine: Machine): Promise<Check> {
  const found = await examine(line, shell, machine);
  const hidden = line.search(HIDDEN) < 0 ? [] : ["it holds hidden characters"];
  // As in `*(e:'rm $REPLY':)`, which Bash reads as a pattern.
  const qualifies = shell === "zsh" && /[*?]\([^)]*(?:e\W|\+\w)|\$\{\(\w*e/.test(line);
  const reasons = printable([...hidden, ...(qualifies ? ["an expansion runs code"] : []), ...found.reasons]);
  return { ...found, warnings: printable(found.warnings), reasons, risk: reasons.length > 0 ? "high" : "low" };
}
