import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { STARTUP_LINES } from "../shell/init/startup-line.ts";
import { shellName } from "../shell/user-shell.ts";
import { homeFolder, type Machine } from "../system/paths.ts";
import { type Finding, ok, warn } from "./check.ts";
import { readScript, shortPath } from "./files.ts";

interface Shell {
  name: keyof typeof STARTUP_LINES;
  /** Its start-up files, the usual one first. */
  files: string[];
}

function fishSnippets(folder: string): string[] {
  try {
    return readdirSync(folder).flatMap((file) => (file.endsWith(".fish") ? join(folder, file) : []));
  } catch {
    return [];
  }
}

function knownShells(machine: Machine): Shell[] {
  const { env, platform } = machine;
  const home = homeFolder(machine);
  const config = env.XDG_CONFIG_HOME || join(home, ".config");
  const within = (folder: string, ...files: string[]): string[] => files.map((file) => join(folder, file));
  const profileFolders =
    platform === "win32"
      ? [home, env.OneDrive ?? home].flatMap((root) =>
          within(join(root, "Documents"), "PowerShell", "WindowsPowerShell"),
        )
      : [join(config, "powershell")];
  return [
    {
      name: "bash",
      files: within(home, ".bashrc", ".bash_profile", ".bash_login", ".profile", ".bash_aliases"),
    },
    {
      name: "zsh",
      files: within(env.ZDOTDIR || home, ".zshrc", ".zprofile", ".zshenv", ".zlogin"),
    },
    {
      name: "fish",
      files: [join(config, "fish", "config.fish"), ...fishSnippets(join(config, "fish", "conf.d"))],
    },
    {
      name: "powershell",
      files: profileFolders.flatMap((folder) => within(folder, "Microsoft.PowerShell_profile.ps1", "profile.ps1")),
    },
  ];
}

function loadsYo(file: string, { name }: Shell): boolean {
  const call = new RegExp(`(?<![\\w-])yo(\\.exe)?["']?\\s+init\\s+${name}\\b`);
  return readScript(file)
    .split(/[\r\n]/)
    .some((line) => call.test(line.split(/(?:^|\s)#/, 1)[0] ?? ""));
}

/** Terminals on macOS start login shells, in which bash reads .bash_profile and not .bashrc. */
function usualFile({ name, files }: Shell, { platform }: Machine): string {
  const [first = "", second = ""] = files;
  if (name === "powershell") return files.find(existsSync) ?? first;
  return name === "bash" && platform === "darwin" && existsSync(second) ? second : first;
}

/** The line that the user's shell lacks, and the file for it. Undefined too for a shell that has no integration. */
export function missingStartupLine(machine: Machine): { file: string; line: string } | undefined {
  const own = knownShells(machine).find(({ name }) => name === shellName(machine));
  if (!own || checkShell(machine).status === "ok") return undefined;
  return { file: usualFile(own, machine), line: STARTUP_LINES[own.name] };
}

export function checkShell(machine: Machine): Finding {
  const { env } = machine;
  if (env.YO_SHELL) return ok(`Loaded in ${env.YO_SHELL}.`);
  const login = shellName(machine);
  const shells = knownShells(machine);
  const own = shells.find(({ name }) => name === login);
  for (const shell of own ? [own] : shells) {
    const file = shell.files.find((path) => loadsYo(path, shell));
    if (file) return ok(`${shortPath(file, machine)} loads it in each new ${shell.name}.`);
  }
  if (!own) return warn("Not set up.", "It works in bash, zsh, fish and PowerShell. See: yo init --help");
  const file = own.name === "powershell" ? "$PROFILE" : shortPath(usualFile(own, machine), machine);
  return warn(`Not set up for ${own.name}.`, `Add this line to ${file}:\n${STARTUP_LINES[own.name]}`);
}
