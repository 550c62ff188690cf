// Which program a server's `command` means, and what it is given. The working folder has no say in either.
import { delimiter, isAbsolute, join, relative, sep } from "node:path";
import type { McpServerSettings } from "../../config/types.ts";
import { findProgram } from "../../system/find-program.ts";
import { homeFolder, type Machine } from "../../system/paths.ts";
import { tryStat } from "../../system/stat.ts";
import { absoluteFolders } from "../command/environment.ts";
import { realPath } from "../paths.ts";

export interface Program {
  argv: string[];
  env: Record<string, string>;
  cwd: string;
}

const BASE = /^(?:HOME|LOGNAME|USER|SHELL|LANG|LC_ALL|TMPDIR|TZ)$/;
const WINDOWS_BASE =
  /^(?:(?:LOCAL)?APPDATA|COMSPEC|HOME(?:DRIVE|PATH)|PATHEXT|PROGRAM(?:DATA|FILES)|SYSTEM(?:DRIVE|ROOT)|TEMP|USER(?:NAME|PROFILE)|WINDIR)$/i;

function isInWorkingFolder(path: string): boolean {
  const folder = realPath(".");
  if (folder === undefined) return false;
  const ways = [path, realPath(path) ?? path].map((to) => relative(folder, to));
  return ways.some((way) => !isAbsolute(way) && way.split(sep)[0] !== "..");
}

export function programOf({ command = [], env: own = {} }: McpServerSettings, machine: Machine): Program {
  const base = machine.platform === "win32" ? WINDOWS_BASE : BASE;
  const env: Record<string, string> = {};
  for (const [name, value] of Object.entries(machine.env)) {
    if (value !== undefined && base.test(name)) env[name] = value;
  }
  const home = homeFolder(machine);
  // A project's `node_modules/.bin` or `.venv/bin` may be on PATH. The home folder is no project, nor is one above it.
  const inherited = absoluteFolders(machine.env).filter(
    (folder) => isInWorkingFolder(home) || !isInWorkingFolder(folder),
  );
  Object.assign(env, own, { PATH: (own.PATH === undefined ? inherited : absoluteFolders(own)).join(delimiter) });

  const [written = "", ...args] = command;
  const name = /^~[\\/]/.test(written) ? join(home, written.slice(2)) : written;
  if (/[\\/]/.test(name) && !isAbsolute(name)) throw new Error(`${name} is a relative path. Give its full path.`);
  const path = env.PATH || isAbsolute(name) ? findProgram(name, env) : null;
  if (!path) throw new Error(`${name} was not found, or cannot be run. Give its full path.`);
  // `npx`, `python -m` and `node server.js` all look for code in the folder where they start.
  return { argv: [path, ...args], env, cwd: isAbsolute(home) && tryStat(home)?.isDirectory() ? home : "/" };
}
