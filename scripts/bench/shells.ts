import type { InitShell } from "../../src/shell/init/shells.ts";

export interface BenchShell {
  program: [string, ...string[]];
  file: string;
  prompt: string;
  /** Ends the shell unless the script was loaded, so that a failure cannot look fast. */
  check: string;
  runs?: number;
}

export const SHELLS: Record<InitShell, BenchShell> = {
  bash: { program: ["bash", "-i"], file: ".bashrc", prompt: "PS1=ready", check: "declare -F yo >/dev/null || exit" },
  zsh: { program: ["zsh", "-d", "-i"], file: ".zshrc", prompt: "PS1=ready", check: "(( $+functions[yo] )) || exit" },
  fish: {
    program: ["fish", "-i"],
    file: ".config/fish/config.fish",
    prompt: "function fish_prompt; echo ready; end",
    check: "functions -q yo; or exec false",
  },
  powershell: {
    program: ["pwsh", "-NoLogo"],
    file: ".config/powershell/Microsoft.PowerShell_profile.ps1",
    prompt: "function prompt { 'ready' }",
    check: "if (-not $function:yo) { [Environment]::Exit(1) }",
    runs: 9,
  },
};
