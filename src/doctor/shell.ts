import { readdirSync } from "node:fs";
import { join } from "node:path";
import { shellName } from "../shell/user-shell.ts";
import { homeFolder, type Machine } from "../system/paths.ts";
import { type Finding, ok, warn } from "./check.ts";
import { readScript, shortPath } from "./files.ts";

interface Shell {
  name: string;
  line: string;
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
      line: 'eval "$(yo init bash)"',
      files: within(home, ".bashrc", ".bash_profile", ".bash_login", ".profile", ".bash_aliases"),
    },
    {
      name: "zsh",
      line: 'eval "$(yo init zsh)"',
      files: within(env.ZDOTDIR || home, ".zshrc", ".zprofile", ".zshenv", ".zlogin"),
    },
    {
      name: "fish",
      line: "yo init fish | source",
      files: [join(config, "fish", "config.fish"), ...fishSnippets(join(config, "fish", "conf.d"))],
    },
    {
      name: "powershell",
      line: "yo init powershell | Out-String | Invoke-Expression",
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
  const file = own.name === "powershell" ? "$PROFILE" : shortPath(own.files[0] ?? "", machine);
  return warn(`Not set up for ${own.name}.`, `Add this line to ${file}:\n${own.line}`);
}
