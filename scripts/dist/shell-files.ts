import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { ArchiveEntry } from "./archive.ts";
import { ROOT } from "./project.ts";

/** By path in the archive, where each completion has the name that its shell looks for. */
const SOURCES = {
  "yo.1": "yo.1",
  "completions/yo.bash": "src/shell/completions/yo.bash",
  "completions/_yo": "src/shell/completions/yo.zsh",
  "completions/yo.fish": "src/shell/completions/yo.fish",
  "completions/yo.ps1": "src/shell/completions/yo.ps1",
  "completions/yo.elv": "src/shell/completions/yo.elv",
};

/** The man page and the completions. */
export function shellFiles(): ArchiveEntry[] {
  return Object.entries(SOURCES).map(([path, source]) => ({ path, content: readFileSync(join(ROOT, source)) }));
}
