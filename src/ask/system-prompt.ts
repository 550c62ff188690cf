import { readFileSync } from "node:fs";
import { shellName } from "../shell/user-shell.ts";
import type { Machine } from "../system/paths.ts";
import { builtInRole, rolePrompt } from "./roles.ts";
import type { Context } from "./session.ts";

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

const DEFAULT_PROMPT =
  "You are yo, an assistant in the user's terminal. Keep the answer short and fit for a terminal: lead with it, " +
  "skip preamble, and put commands and code in fenced blocks.";

export function describeMachine(machine: Machine): string {
  return `The user's system is ${systemName(machine.platform)} and their shell is ${shellName(machine)}.`;
}

export function defaultPrompt(machine: Machine): string {
  return `${DEFAULT_PROMPT} ${describeMachine(machine)}`;
}

/** What `-s` and a role put in place of the default. Both are sent when both are given. */
export function chosenPrompt(
  { system, role, to }: { system?: string; role?: string; to?: string },
  { host, config }: Context,
): string | undefined {
  if (role === undefined) return system;
  const machine = builtInRole(role)?.yieldsCode && describeMachine(host);
  return [rolePrompt(role, config, to), machine, system].filter(Boolean).join("\n\n");
}
