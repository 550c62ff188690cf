import { readFileSync } from "node:fs";
import type { Machine } from "../system/paths.ts";

function linuxName(): string {
  try {
    const name = /^PRETTY_NAME=["']?([^"'\n]+)/m.exec(readFileSync("/etc/os-release", "utf8"))?.[1];
    return name ? `Linux (${name})` : "Linux";
  } catch {
    return "Linux";
  }
}

function systemName(platform: NodeJS.Platform): string {
  if (platform === "linux") return linuxName();
  return platform === "darwin" ? "macOS" : platform === "win32" ? "Windows" : platform;
}

function shellName({ env, platform }: Machine): string {
  const name = env.SHELL?.split(/[\\/]/)
    .pop()
    ?.replace(/\.exe$/i, "");
  // cmd.exe sets PROMPT, and PowerShell does not.
  return name || (platform !== "win32" ? "sh" : env.PROMPT ? "cmd" : "powershell");
}

export function defaultPrompt(machine: Machine): string {
  return (
    "You are yo, an assistant in the user's terminal. Keep the answer short and fit for a terminal: lead with it, " +
    "skip preamble, and put commands and code in fenced blocks. " +
    `The user's system is ${systemName(machine.platform)} and their shell is ${shellName(machine)}.`
  );
}
