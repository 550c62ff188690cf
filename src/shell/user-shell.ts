import type { Machine } from "../system/paths.ts";

/** Such as `zsh` for `/bin/zsh`. Both editions of PowerShell are `powershell`. */
export function nameOfShell(path: string): string {
  return path.replace(/^.*[\\/]|\.exe$/gi, "").replace(/^pwsh$/, "powershell");
}

/** The shell that the user types in. The integration knows it for sure, while `SHELL` is only their login shell. */
export function shellName({ env, platform }: Machine): string {
  // cmd.exe sets PROMPT, and PowerShell does not.
  return (
    nameOfShell(env.YO_SHELL || env.SHELL || "") || (platform !== "win32" ? "sh" : env.PROMPT ? "cmd" : "powershell")
  );
}
