import { isAbsolute, join, resolve } from "node:path";
import { YoError } from "./errors.ts";
import type { Env, Host } from "./host.ts";

export type Machine = Pick<Host, "env" | "platform">;

/** The home of a user who has none, as in a container run under a bare user id. Nothing is found there. */
export const NO_HOME = "/nonexistent";

function accountHome(): string {
  try {
    // Loaded here, since HOME is nearly always set.
    return process.getBuiltinModule("node:os").homedir() || NO_HOME;
  } catch {
    return NO_HOME;
  }
}

/** Undefined once it has been deleted. */
export function workingFolder(): string | undefined {
  try {
    return process.cwd();
  } catch {
    return undefined;
  }
}

/** In a deleted working folder, Bun's own `resolve` and `realpath` would start from the executable's folder. */
export function absolutePath(path: string): string {
  if (isAbsolute(path) || workingFolder()) return resolve(path);
  const message = `Could not find ${path}: the working folder has been deleted.`;
  throw new YoError("input", message, "Change to a folder that exists, or give a full path.");
}

export function homeFolder({ env, platform }: Machine): string {
  return (platform === "win32" ? env.USERPROFILE : env.HOME) || accountHome();
}

/** A relative XDG value is ignored, as that standard says; it would let the working directory supply files. */
function xdgFolder(env: Env, name: string): string | undefined {
  const folder = env[name];
  return folder && isAbsolute(folder) ? join(folder, "yo") : undefined;
}

export function configFolder(machine: Machine): string {
  return xdgFolder(machine.env, "XDG_CONFIG_HOME") ?? join(homeFolder(machine), ".config", "yo");
}

function localFolder(machine: Machine, variable: string, onUnix: string, onWindows: string): string {
  const { env, platform } = machine;
  const chosen = xdgFolder(env, variable);
  if (chosen) return chosen;
  if (platform !== "win32") return join(homeFolder(machine), onUnix, "yo");
  return join(env.LOCALAPPDATA || join(homeFolder(machine), "AppData", "Local"), "yo", onWindows);
}

export function dataFolder(machine: Machine): string {
  return localFolder(machine, "XDG_DATA_HOME", ".local/share", "");
}

export function cacheFolder(machine: Machine): string {
  return localFolder(machine, "XDG_CACHE_HOME", ".cache", "cache");
}

export function configFile(machine: Machine): string {
  return machine.env.YO_CONFIG ? absolutePath(machine.env.YO_CONFIG) : join(configFolder(machine), "config.toml");
}
