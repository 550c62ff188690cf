import { existsSync, readdirSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import type { Machine } from "../../system/paths.ts";
import { tryStat } from "../../system/stat.ts";
import type { PageSource } from "../manual.ts";
import { readCache, stampOf, writeCache } from "./cache.ts";

const COMMAND_SECTIONS = ["1", "8", "6"];
const EXTENSIONS = ["", ".gz", ".zst", ".bz2", ".xz", ".lzma"];
const SUFFIXED_PAGE = /^(.+)\.(\d[a-z]+)(?:\.(?:gz|zst|bz2|xz|lzma))?$/;
const SYSTEM_FOLDERS = ["/usr/local/share/man", "/usr/local/man", "/usr/share/man"];
const MACOS_FOLDERS = [
  "/opt/homebrew/share/man",
  "/opt/local/share/man",
  "/Library/Developer/CommandLineTools/usr/share/man",
  "/Applications/Xcode.app/Contents/Developer/usr/share/man",
];
/** A name can hold no separator, so it cannot lead out of a manual folder. */
const PAGE_NAME = /^[\w[][\w.+:@-]{0,99}$/;

function defaultFolders({ env, platform }: Machine): string[] {
  if (platform === "win32") return [];
  const besidePrograms = (env.PATH ?? "")
    .split(":")
    .flatMap((folder) => [join(dirname(folder), "share", "man"), join(dirname(folder), "man")]);
  return [...besidePrograms, ...SYSTEM_FOLDERS, ...(platform === "darwin" ? MACOS_FOLDERS : [])];
}

/** The folders to search, in order. An empty element of MANPATH stands for the defaults. */
function manualFolders(machine: Machine): string[] {
  const listed = (machine.env.MANPATH ?? "").split(machine.platform === "win32" ? ";" : ":");
  const folders = listed.flatMap((folder) => (folder === "" ? defaultFolders(machine) : [folder]));
  // A relative folder would let the working directory supply pages.
  return [...new Set(folders.filter((folder) => isAbsolute(folder)))];
}

export function pageFiles(path: string): string[] {
  return EXTENSIONS.map((extension) => path + extension);
}

/** `path`, or a compressed twin, if that is a regular file. */
export function existingPage(path: string): string | undefined {
  return pageFiles(path).find((candidate) => tryStat(candidate)?.isFile());
}

/** The pages whose section has a suffix, as in openssl.1ssl. Only a listing finds them, so it is cached. */
function suffixedPages(folder: string, machine: Machine): string[] {
  const cached = readCache<string[]>(folder, machine);
  if (cached) return cached;
  try {
    const stamps = { [folder]: stampOf(folder) };
    const files = readdirSync(folder).filter((file) => SUFFIXED_PAGE.test(file));
    writeCache(folder, files.sort(), stamps, machine);
    return files;
  } catch {
    return [];
  }
}

export function locatePage(name: string, machine: Machine): PageSource | undefined {
  if (!PAGE_NAME.test(name)) return undefined;
  const roots = manualFolders(machine).filter((root) => existsSync(root));
  const shelves = COMMAND_SECTIONS.flatMap((section) =>
    roots.map((root) => ({ section, folder: join(root, `man${section}`) })),
  );
  for (const { section, folder } of shelves) {
    const path = existingPage(join(folder, `${name}.${section}`));
    if (path) return { kind: "man", path, section };
  }
  for (const { section, folder } of shelves) {
    if (!existsSync(folder)) continue;
    for (const file of suffixedPages(folder, machine)) {
      if (!file.startsWith(`${name}.${section}`)) continue;
      const [, page, suffixed = section] = SUFFIXED_PAGE.exec(file) ?? [];
      const path = page === name && existingPage(join(folder, file));
      if (path) return { kind: "man", path, section: suffixed };
    }
  }
  return undefined;
}
