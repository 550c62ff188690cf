// Which paths a model may read without a yes.
import { lstatSync, readlinkSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, parse, relative, sep } from "node:path";
import { isKeyFile } from "../input/key-files.ts";
import {
  cacheFolder,
  configFile,
  configFolder,
  dataFolder,
  homeFolder,
  type Machine,
  workingFolder,
} from "../system/paths.ts";

/** As many as Linux follows. */
const MOST_LINKS = 40;
const SEPARATORS = sep === "/" ? "/" : /[\\/]/;
/** Merely looking at `\\host\share` signs in to that host, and `name:stream` is a second name for a file. */
const WINDOWS_SPECIAL = /^[\\/]{2}|^.{2,}:|^.:(?![\\/])/;
const SYSTEM = /^\/(?:proc|sys|dev|run\/secrets)(?:\/|$)|^(?:\/private)?\/etc\/(?:g?shadow|master\.passwd)/;
/** A remote's address can hold a token, and a shell's history whatever was typed. */
const PRIVATE = /\/\.(?:ssh|aws|azure|gnupg|kube|password-store|git|hg|svn|jj)(?:\/|$)|\/(?:\.\w+|fish)_history$/i;
/** The entries of a home folder in which programs keep their settings and sign-ins. */
const SETTINGS = /^(?:\.|(?:Library|AppData|snap)$)/i;
const HOMES = /^(?:\/root|\/home\/[^/]+|(?:[a-z]:)?\/Users\/[^/]+)(?=\/)/i;

function withSlashes(path: string): string {
  return path.replaceAll(sep, "/");
}

function linkTarget(path: string): string | undefined {
  try {
    return lstatSync(path).isSymbolicLink() ? readlinkSync(path) : undefined;
  } catch {
    return undefined;
  }
}

/** Gives the stored spelling where a file system ignores case or has short names. */
function storedName(path: string): string {
  try {
    return process.platform === "linux" ? path : realpathSync.native(path);
  } catch {
    return path;
  }
}

/**
 * Where `path` leads, whether or not anything is there, or undefined if that cannot be told.
 * It goes name by name as the system does, because `link/..` is the parent of the link's target.
 */
export function realPath(path: string): string | undefined {
  let at = isAbsolute(path) ? sep : workingFolder();
  if (at === undefined || path.includes("\0")) return undefined;
  const names: string[] = [];
  let links = 0;
  for (let next: string | undefined = path; next !== undefined; ) {
    if (sep !== "/" && WINDOWS_SPECIAL.test(next)) return undefined;
    if (links++ > MOST_LINKS) return undefined;
    const { root } = parse(next);
    if (root) at = root;
    names.unshift(...next.slice(root.length).split(SEPARATORS));
    next = undefined;
    while (next === undefined && names.length > 0) {
      const entry: string = join(at, names.shift() ?? "");
      next = linkTarget(entry);
      if (next === undefined) at = entry;
    }
  }
  return storedName(at);
}

/** The names that lead from `folder` down to `path`, or undefined if it is not inside. */
function wayDown(folder: string, path: string): string[] | undefined {
  const way = relative(folder, path);
  const names = way ? way.split(sep) : [];
  return isAbsolute(way) || names[0] === ".." ? undefined : names;
}

/**
 * Says why a path needs a yes, in words that follow its name, or gives undefined when it needs none.
 * `~` is not expanded. For a folder this covers its list of names, not the files below it.
 */
export type PathRule = (path: string) => string | undefined;

/** The rule for the working folder, or for another that the user has opened. Make it once to judge many paths. */
export function pathRule(machine: Machine, opened = "."): PathRule {
  const folder = realPath(opened);
  if (folder === undefined) return () => "is outside the working folder";
  const home = realPath(homeFolder(machine));
  const own = [configFile, configFolder, dataFolder, cacheFolder].flatMap((place) => realPath(place(machine)) ?? []);

  const isSetting = (real: string): boolean =>
    [home, HOMES.exec(withSlashes(real))?.[0]].some(
      (someHome) => someHome && wayDown(folder, someHome) && SETTINGS.test(wayDown(someHome, real)?.[0] ?? ""),
    );

  return (path) => {
    const real = realPath(path);
    if (real === undefined) return "leads to a place that yo cannot tell";
    if (isKeyFile(path) || isKeyFile(real) || PRIVATE.test(withSlashes(real))) return "may hold keys or passwords";
    if (own.some((place) => wayDown(place, real))) return "holds yo's own settings or history";
    if (SYSTEM.test(real)) return "belongs to the system, and may hold keys or passwords";
    if (!wayDown(folder, real)) return "is outside the working folder";
    if (dirname(folder) === folder && real !== folder) return "is not in a project: the working folder is the root";
    return isSetting(real) ? "is among the settings in a home folder, and may hold keys or passwords" : undefined;
  };
}
