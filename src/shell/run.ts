import { messageOf, YoError } from "../system/errors.ts";
import { findProgram } from "../system/find-program.ts";
import { type Launch, runInForeground } from "../system/foreground.ts";
import type { Host } from "../system/host.ts";
import type { Machine } from "../system/paths.ts";
import { nameOfShell, shellName } from "./user-shell.ts";

const HINT = "Set SHELL to the path of your shell. Nothing was run.";
/** PowerShell would turn every failure into 1. The semicolon keeps an unfinished line from running on into this. */
const KEEP_EXIT_CODE = "\n; if (-not $?) { if ($LASTEXITCODE) { exit $LASTEXITCODE }; exit 1 }";

/** Never another shell than the one that the line was written and checked for. */
function findShell(name: string, { env }: Machine): string {
  const login = env.SHELL && nameOfShell(env.SHELL) === name ? [env.SHELL] : [];
  const usual = name === "powershell" ? ["pwsh", name] : [name, `/bin/${name}`];
  for (const candidate of [...login, ...usual]) {
    const path = findProgram(candidate, env);
    if (path) return path;
  }
  throw new YoError("usage", `The shell ${name} was not found.`, HINT);
}

function argumentsFor(name: string, line: string): string[] {
  if (name === "cmd") return ["/d", "/s", "/c", `"${line}"`];
  if (name === "powershell") {
    // Encoded, the line's quotes survive the Windows command line.
    return ["-NoLogo", "-EncodedCommand", Buffer.from(line + KEEP_EXIT_CODE, "utf16le").toString("base64")];
  }
  // The space keeps a leading dash or plus from being read as the shell's own option.
  return ["-c", /^[-+]/.test(line) ? ` ${line}` : line];
}

/** How to start the user's shell so that it runs `line`. */
export function shellLaunch(line: string, machine: Machine): { argv: string[]; isVerbatim: boolean } {
  const name = shellName(machine);
  return { argv: [findShell(name, machine), ...argumentsFor(name, line)], isVerbatim: name === "cmd" };
}

/** Runs `line` in the user's shell with the terminal attached, and returns its exit code. */
export async function runInShell(
  line: string,
  host: Host,
  streams: Pick<Launch, "stdin" | "onOutput">,
): Promise<number> {
  const { argv, isVerbatim } = shellLaunch(line, host);
  try {
    return await runInForeground(host, argv, { ...streams, env: host.env, isVerbatim });
  } catch (error) {
    throw new YoError("usage", `Could not start ${argv[0]}: ${messageOf(error)}`, HINT, { cause: error });
  }
}
