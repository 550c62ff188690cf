// The tools that `yo mcp` offers. None runs the command that it is given.
import type { Part } from "../../manuals/annotate/annotation.ts";
import { checkCommand } from "../../manuals/checks/check.ts";
import { explained } from "../../manuals/values/explained.ts";
import { shellName } from "../../shell/user-shell.ts";
import { YoError } from "../../system/errors.ts";
import type { Machine } from "../../system/paths.ts";
import { lookupTool, manualTools } from "../manuals.ts";
import { fitted } from "../page.ts";
import type { Tool } from "../tool.ts";

const LONGEST_LINE = 64 * 1024;
const DEEPEST_INDENT = 8;
const IN_PIECES = "Send the line a piece at a time.";
const LIMITS = "This is no approval: the check knows only some mistakes and dangers, and reads no script or program.";

function partLine({ text, kind, description, page, suggestion, isAbsent, depth }: Part): string {
  const unknown = isAbsent ? "Not in this machine's manual." : kind === "argument" ? "" : "No description found.";
  const meaning = [description ?? unknown, suggestion && `The nearest option is ${suggestion}.`, page && `[${page}]`];
  return [`${"  ".repeat(Math.min(depth, DEEPEST_INDENT))}${text} (${kind})`, ...meaning].filter(Boolean).join(" ");
}

async function explain(line: string, machine: Machine): Promise<string> {
  if (line.length > LONGEST_LINE) throw new YoError("input", "The command is too long to explain.", IN_PIECES);
  const { parts, errors } = await explained(line, machine);
  const faults = errors.slice(0, 1).map((error) => `The line has a fault, so this is a best reading: ${error}`);
  return fitted([...faults, ...parts.map(partLine)], IN_PIECES) || "The line holds no command.";
}

/** An agent writes for Bash even when its user types in a shell such as fish. */
function agentShell(machine: Machine): string {
  const shell = shellName(machine);
  return ["zsh", "powershell", "cmd"].includes(shell) ? shell : "bash";
}

async function check(line: string, machine: Machine): Promise<string> {
  const shell = agentShell(machine);
  const { warnings, reasons, annotation } = await checkCommand(line, shell, machine);
  const unread = annotation.programs.filter(({ manuals }) => !manuals.some(({ source }) => source.kind !== "spec"));
  const names = [...new Set(unread.map(({ name }) => name))];
  const findings = [...reasons.map((reason) => `High risk: ${reason}.`), ...warnings.map((text) => `Warning: ${text}`)];
  const lines = [
    ...(findings.length > 0 ? findings : ["The check found nothing to report."]),
    ...(names.length > 0 ? [`No manual page here for ${names.join(", ")}, so a wrong option may pass.`] : []),
  ];
  return `${fitted(lines, IN_PIECES)}\nRead as ${shell}, and not run. ${LIMITS}`;
}

export function servedTools(machine: Machine): Tool[] {
  const inputSchema = {
    type: "object",
    properties: { command: { type: "string", description: "A whole command line" } },
    required: ["command"],
    additionalProperties: false,
  };
  const explains = "Explain each part of a command line from this machine's manuals, without running it.";
  const checks =
    "Check a command line, without running it, for options that this machine's manuals lack, missing programs and " +
    "known dangers. Use it before you run a command that you are unsure of. Finding nothing is no approval.";
  return [
    lookupTool({ name: "explain_command", description: explains, inputSchema }, "command", (line) =>
      explain(line, machine),
    ),
    lookupTool({ name: "check_command", description: checks, inputSchema }, "command", (line) => check(line, machine)),
    ...manualTools(machine),
  ];
}
