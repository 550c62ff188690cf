import { homedir } from "node:os";
import { isAbsolute, join, resolve } from "node:path";
import type { Env, Host } from "./host.ts";

export type Machine = Pick<Host, "env" | "platform">;

export function homeFolder({ env, platform }: Machine): string {
  return (platform === "win32" ? env.USERPROFILE : env.HOME) || homedir();
}

/** A relative XDG value is ignored, as that standard says; it would let the working directory supply files. */
function xdgFolder(env: Env, name: string): string | undefined {
  const folder = env[name];
  return folder && isAbsolute(folder) ? join(folder, "yo") : undefined;
}

export function configFolder(machine: Machine): string {
  return xdgFolder(machine.env, "XDG_CONFIG_HOME") ?? join(homeFolder(machine), ".config", "yo");
}

export function configFile(machine: Machine): string {
  return machine.env.YO_CONFIG ? resolve(machine.env.YO_CONFIG) : join(configFolder(machine), "config.toml");
}
