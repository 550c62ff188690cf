import { realpathSync } from "node:fs";
import { delimiter, isAbsolute, relative, sep } from "node:path";
import { readConfigLeniently } from "../../config/read.ts";
import { PRESETS } from "../../providers/presets.ts";
import { childEnv } from "../../system/child-env.ts";
import { findProgram } from "../../system/find-program.ts";
import type { Env } from "../../system/host.ts";
import type { Machine } from "../../system/paths.ts";

const NO_PAGER = { PAGER: "cat", GIT_PAGER: "cat", NO_COLOR: "1", TERM: "dumb" };
/** git's config can name files or sockets to which even `git --version` logs. */
const NO_TRACE = { GIT_TRACE2: "0", GIT_TRACE2_EVENT: "0", GIT_TRACE2_PERF: "0" };
/** The git variables say which config is the user's own. */
const KEPT = /^(?:HOME|USER|LOGNAME|TZ|LANG|LC_\w+|XDG_CONFIG_HOME|GIT_CONFIG_(?:GLOBAL|NOSYSTEM))$/;

function isOutsideWorkingFolder(path: string): boolean {
  try {
    const from = realpathSync(process.cwd());
    return [path, realpathSync(path)].every((to) => relative(from, to).split(sep)[0] === "..");
  } catch {
    return false;
  }
}

export function absoluteFolders(env: Env): string[] {
  return (env.PATH ?? env.Path ?? "").split(delimiter).filter((folder) => isAbsolute(folder));
}

/** The program that the shell would run, unless the working folder could have supplied it. */
export function trustedProgram(name: string, env: Env): string | undefined {
  const path = findProgram(name, { PATH: absoluteFolders(env).join(delimiter) });
  return path && isOutsideWorkingFolder(path) ? path : undefined;
}

/** For a listed command. It holds no variable that could add options, load code or name a program. */
export function smallEnv(env: Env): Env {
  return {
    ...Object.fromEntries(Object.entries(env).filter(([name]) => KEPT.test(name))),
    ...NO_PAGER,
    ...NO_TRACE,
    PATH: absoluteFolders(env).filter(isOutsideWorkingFolder).join(delimiter),
  };
}

/** For a command that the user agreed to: their own environment, without the keys of yo's providers. */
export function userEnv(machine: Machine): Env {
  const keys = new Set([
    ...[...PRESETS.values()].flatMap((preset) => preset.keyVariables),
    ...[...readConfigLeniently(machine).providers.values()].map((provider) => provider.api_key_env),
  ]);
  const kept = Object.entries(childEnv(machine.env)).filter(([name]) => !keys.has(name));
  return { ...Object.fromEntries(kept), ...NO_PAGER };
}
