import { isAbsolute, join } from "node:path";
import { isListed } from "../../shell/wrappers.ts";
import type { Machine } from "../../system/paths.ts";
import { tryStat } from "../../system/stat.ts";
import type { ProgramUse } from "../annotate/annotation.ts";
import { builtinManual } from "../builtins/lookup.ts";
import { definedFunctions } from "./risk.ts";
import { isProvided, isVariable, runsElsewhere, starters } from "./uses.ts";

const ADMIN_FOLDERS = ["/usr/local/sbin", "/usr/sbin", "/sbin"];
const BUILTINS: Readonly<Record<string, RegExp>> = {
  bash: /^(?:caller|comp(?:gen|lete|opt)|enable|logout|suspend|readarray|typeset)$/,
  zsh: /^(?:(?:un)?setopt|autoload|bindkey|comp(?:def|init)|emulate|print|whence|where|which|rehash|noglob|nocorrect|repeat|foreach|end|functions|unfunction|integer|float|vared|z(?:le|mv|style|modload|parseopts|stat|calc))$/,
  fish: /^(?:fish_\w+|abbr|argparse|commandline|complete|contains|count|emit|func(?:tions|ed|save)|isatty|math|path|psub|random|set_color|status|string|prevd|nextd|cdh|dirh|open|l[al])$/,
};

/** Whether `shell`, or one that the line starts, runs this itself. Each has its own options for a builtin. */
export function isBuiltin(use: ProgramUse, shell: string): boolean {
  const { value } = use.word;
  const shells = [shell, ...starters(use).map(({ name }) => name)];
  const isOwn = Object.entries(BUILTINS).some(([name, names]) => shells.includes(name) && names.test(value));
  return isOwn || builtinManual(value) !== undefined;
}

function isProgram(path: string, { platform }: Machine): boolean {
  const found = tryStat(path);
  return found?.isFile() ? platform === "win32" || (found.mode & 0o111) !== 0 : false;
}

function isInstalled(use: ProgramUse, machine: Machine): boolean {
  const { env, platform } = machine;
  const { value } = use.word;
  const isWindows = platform === "win32";
  // Git Bash and its like have a root folder of their own.
  if (isAbsolute(value)) return isWindows || isProgram(value, machine);
  const asRoot = starters(use).some(({ name }) => isListed("sudo doas su pkexec run0", name));
  const folders = [...(env.PATH ?? env.Path ?? "").split(isWindows ? ";" : ":"), ...(asRoot ? ADMIN_FOLDERS : [])];
  const endings = isWindows ? ["", ...(env.PATHEXT ?? ".COM;.EXE;.BAT;.CMD").split(";")] : [""];
  return folders.some((folder) => endings.some((ending) => isProgram(join(folder, value + ending), machine)));
}

/** Whether a command may bring in programs for those after it, or tests for one first. */
function providesPrograms({ name, args }: ProgramUse): boolean {
  const installs = args.some(({ value }) => value === "install") || (name === "apk" && args[0]?.value === "add");
  const probes = isListed("which type hash", name) || (name === "command" && args.length > 1);
  return installs || probes || isListed("source . eval alias autoload", name);
}

/** The programs that the line needs and this machine lacks. */
export function missingPrograms(line: string, uses: readonly ProgramUse[], shell: string, machine: Machine): string[] {
  if (/\bPATH=|\bset (?:-\w+ )*PATH\b/.test(line)) return [];
  const functions = definedFunctions(line);
  const provider = uses.findIndex(providesPrograms);
  const isMissing = (use: ProgramUse): boolean => {
    const { value } = use.word;
    if (isVariable(use.word, use) || runsElsewhere(use) || (value.includes("/") && !isAbsolute(value))) return false;
    return !isProvided(use) && !isBuiltin(use, shell) && !functions.includes(value) && !isInstalled(use, machine);
  };
  return (provider < 0 ? uses : uses.slice(0, provider + 1)).filter(isMissing).map(({ word }) => word.value);
}
