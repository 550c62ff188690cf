import { delimiter } from "node:path";
import { checkCommand } from "../../manuals/checks/check.ts";
import { shellLaunch } from "../../shell/run.ts";
import { shellName } from "../../shell/user-shell.ts";
import { decodeText, isBinary } from "../../system/decode.ts";
import { YoError } from "../../system/errors.ts";
import { findProgram } from "../../system/find-program.ts";
import type { Machine } from "../../system/paths.ts";
import type { PlannedCall, Tool, ToolResult } from "../tool.ts";
import { absoluteFolders, userEnv } from "./environment.ts";
import { listedPipeline } from "./gate.ts";
import { type Launch, LIMITS, type Outcome, runPipeline } from "./process.ts";
import { plainPipeline, type Words } from "./words.ts";

const DESCRIPTION =
  "Run a command in the working folder and get its output. Common read-only commands run at once: ps, ss, lsof -i, " +
  "df, du, free, uname, ls, PROGRAM --version, and git status, log and diff, also piped into grep, sort, head, tail " +
  "or wc. Anything else needs the user's approval, as do variables, globs, redirections, && and sudo.";

function ending({ status, exceeded }: Outcome): string | undefined {
  if (exceeded === "seconds") return `Stopped after ${LIMITS.seconds} seconds.`;
  if (exceeded === "bytes") return `Stopped after ${LIMITS.bytes} bytes of output.`;
  if (typeof status === "string") return `Ended by ${status}.`;
  return status === 0 ? undefined : `Exit code ${status}.`;
}

async function run(launches: Launch[], signal: AbortSignal): Promise<ToolResult> {
  const outcome = await runPipeline(launches, signal);
  const { output } = outcome;
  const text = isBinary(output) ? `(${output.length} bytes that are not text)` : decodeText(output) || "(no output)";
  const failure = ending(outcome);
  // The ending comes first, since a long result is cut.
  return failure ? { text: `${failure}\n${text}`, isError: true } : { text };
}

function startsWithEntry(words: Words, entry: string): boolean {
  const [start, piped] = plainPipeline(entry.trim()) ?? [];
  return !piped && start !== undefined && start.every((word, index) => word === words[index]);
}

/** It runs with no shell, so no shell's own way with quotes can make more of the words. */
function allowedArgv(line: string, allow: readonly string[], { env }: Machine): string[] | undefined {
  const [words, piped] = plainPipeline(line) ?? [];
  if (!words || piped || !allow.some((entry) => startsWithEntry(words, entry))) return undefined;
  const path = findProgram(words[0], { PATH: absoluteFolders(env).join(delimiter) });
  // Windows hands a batch file's arguments to cmd.exe, which reads them as a line again.
  const isReread = /\.(?:cmd|bat)$/i.test(path ?? "") && words.some((word) => /[^\w@+=:,./-]/.test(word));
  return path && !isReread ? [path, ...words.slice(1)] : undefined;
}

async function plan(line: string, allow: readonly string[], machine: Machine): Promise<PlannedCall> {
  if (!line || line.includes("\0")) {
    throw new YoError("input", "The command is empty or holds a null character.", "Give one command line.");
  }
  const listed = await listedPipeline(line, machine);
  if (listed) return { summary: line, run: (signal) => run(listed, signal) };
  const { warnings, reasons: risks } = await checkCommand(line, shellName(machine), machine);
  const env = userEnv(machine);
  const argv = risks.length === 0 && allowedArgv(line, allow, machine);
  if (argv) return { summary: line, run: (signal) => run([{ argv, env }], signal) };
  return {
    summary: line,
    approval: { action: line, scope: line, warnings, risks },
    run: async (signal) => run([{ ...shellLaunch(line, machine), env }], signal),
  };
}

/** `allow` holds the first words of commands that the user lets run unasked. */
export function runCommandTool(machine: Machine, allow: readonly string[]): Tool {
  return {
    name: "run_command",
    description: DESCRIPTION,
    inputSchema: {
      type: "object",
      properties: { command: { type: "string", description: "One command line" } },
      required: ["command"],
      additionalProperties: false,
    },
    plan: ({ command }) => plan(String(command).trim(), allow, machine),
  };
}
