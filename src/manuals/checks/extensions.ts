import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { homeFolder, type Machine } from "../../system/paths.ts";
import { tryStat } from "../../system/stat.ts";
import { ALIAS_FILES, PLUGIN_FOLDERS } from "./command-lists.ts";

const MOST_INCLUDES = 3;

function expandHome(path: string, machine: Machine): string {
  const config = machine.env.XDG_CONFIG_HOME;
  return config && path.startsWith("~/.config/")
    ? join(config, path.slice("~/.config/".length))
    : path.replace(/^~(?=\/)/, () => homeFolder(machine));
}

function pathsFor(table: Readonly<Record<string, string>>, program: string, machine: Machine): string[] {
  const paths = Object.hasOwn(table, program) ? (table[program]?.split(/\s+/) ?? []) : [];
  return paths.map((path) => expandHome(path, machine));
}

function foldersUp(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUp(dirname(folder))];
}

function textOf(file: string): string {
  try {
    return tryStat(file)?.isFile() ? readFileSync(file, "utf8") : "";
  } catch {
    return "";
  }
}

/** Any key of that name counts, whatever its section: a missed warning costs less than a false one. */
function defines(file: string, name: string, machine: Machine, depth = 0): boolean {
  const settings = textOf(file).matchAll(
    /^[ \t]*(?:\[alias\][ \t]*|- name: )?([\w-]+)[ \t]*(?:[=:][ \t]*"?([^"\r\n]*)|$)/gm,
  );
  return [...settings].some(([, key = "", value = ""]) => {
    if (key.toLowerCase() === name.toLowerCase()) return true;
    const isInclude = key === "path" && depth < MOST_INCLUDES;
    return isInclude && defines(resolve(dirname(file), expandHome(value.trim(), machine)), name, machine, depth + 1);
  });
}

/** Whether the user has given `program` this subcommand, as a plugin or an alias. */
export function isExtension(program: string, name: string, machine: Machine): boolean {
  const { env, platform } = machine;
  const onPath = (env.PATH ?? env.Path ?? "").split(platform === "win32" ? ";" : ":").filter(Boolean);
  const beside = onPath.map((folder) => join(dirname(folder), "libexec", `${program}-core`));
  const folders = [...onPath, ...beside, ...pathsFor(PLUGIN_FOLDERS, program, machine), env.GIT_EXEC_PATH ?? "/"];
  const files = [`${program}-${name}`, `${program}-${name}.exe`, `${program}-${name.replaceAll("-", "_")}`];
  if (folders.some((folder) => files.some((file) => tryStat(join(folder, file))))) return true;
  const named = program === "git" ? [env.GIT_CONFIG_GLOBAL, env.GIT_CONFIG_SYSTEM].flatMap((path) => path || []) : [];
  const configs = [...pathsFor(ALIAS_FILES, program, machine), ...named].flatMap((path) =>
    foldersUp(process.cwd()).map((folder) => resolve(folder, path)),
  );
  return [...new Set(configs)].some((file) => defines(file, name, machine));
}
