import { existsSync, statSync } from "node:fs";
import { masked } from "../config/keys.ts";
import type { Config } from "../config/types.ts";
import { configFile, type Machine } from "../system/paths.ts";
import { type Finding, ok, warn } from "./check.ts";
import { pathAsWord, shortPath } from "./files.ts";

const READABLE_BY_OTHERS = 0o044;

/** Whatever `yo config list` would mask counts as a key. */
function holdsKey({ providers }: Config): boolean {
  return [...providers].some(([name, settings]) => !Bun.deepEquals(masked(settings, ["providers", name]), settings));
}

/** For a config that could be read. `warnings` are those that reading it gave. */
export function checkConfig(config: Config, warnings: readonly string[], machine: Machine): Finding {
  const path = configFile(machine);
  const shown = shortPath(path, machine);
  const details = warnings.map((text) => text.replaceAll(path, () => shown));
  const fixes = warnings.length > 0 ? ["Correct it with: yo config edit"] : [];
  const stats = existsSync(path) ? statSync(path) : undefined;
  // Windows has access lists, and its mode bits say nothing about other users.
  if (stats?.isFile() && machine.platform !== "win32" && stats.mode & READABLE_BY_OTHERS && holdsKey(config)) {
    details.unshift(`${shown} holds a key, and other users can read it.`);
    fixes.unshift(`Run chmod 600 ${pathAsWord(path, machine)}`);
  }
  if (details.length > 0) return warn(details.join("\n"), fixes.join("\n"));
  if (stats) return ok(shown);
  return machine.env.YO_CONFIG
    ? warn(`YO_CONFIG names ${shown}, which does not exist.`, "Correct YO_CONFIG, or run: yo setup")
    : ok(`No file at ${shown}; none is needed.`);
}
