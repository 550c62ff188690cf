import { win32 } from "node:path";
import type { Trial } from "./trial.ts";

/** Windows PowerShell 5.1, which every Windows has. Values go in through `env`, never into the script. */
export function runPowerShell({ run }: Trial, script: string, env?: Record<string, string>): Promise<string> {
  return run("powershell", ["-NoProfile", "-NonInteractive", "-Command", script], env);
}

/** Whether a new terminal would have `folder` on PATH. */
export async function isOnWindowsPath(trial: Trial, scope: "User" | "Machine", folder: string): Promise<boolean> {
  // As base64, because PowerShell prints in the console's code page.
  const value = `[string][Environment]::GetEnvironmentVariable('Path', '${scope}')`;
  const encoded = await runPowerShell(trial, `[Convert]::ToBase64String([Text.Encoding]::UTF8.GetBytes(${value}))`);
  const plain = (path: string): string => win32.normalize(path).replace(/\\$/, "").toLowerCase();
  return Buffer.from(encoded, "base64").toString().split(";").map(plain).includes(plain(folder));
}
