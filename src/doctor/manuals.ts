import { dirname } from "node:path";
import { loadManual } from "../manuals/pages/load.ts";
import { locatePage } from "../manuals/pages/locate.ts";
import type { Machine } from "../system/paths.ts";
import { type Finding, ok, warn } from "./check.ts";
import { shortPath } from "./files.ts";

/** Any system with man pages has some of these. */
const COMMON_COMMANDS = ["ls", "grep", "cp", "tar", "find", "sed"];

export async function checkManuals(machine: Machine): Promise<Finding> {
  if (machine.platform === "win32") return ok("Windows has no man pages, so yo uses its built-in specs.");
  let unreadable: string | undefined;
  for (const name of COMMON_COMMANDS) {
    const page = locatePage(name, machine);
    if (!page) continue;
    if (await loadManual(name, machine))
      return ok(`Read ${name}(${page.section}) in ${shortPath(dirname(page.path), machine)}.`);
    unreadable ??= page.path;
  }
  const cause = unreadable ? `${unreadable} could not be read` : "No man pages were found for common commands";
  const fix = machine.env.MANPATH
    ? "Check MANPATH; a colon at its end adds the system's folders."
    : "Install your system's man pages. On a minimal Ubuntu, run: sudo unminimize";
  return warn(`${cause}, so yo uses its built-in specs.`, fix);
}
