import type { Machine } from "../system/paths.ts";
import { loadManual } from "./load.ts";
import type { Manual } from "./manual.ts";

/** The manual for a command, or for a subcommand such as `["git", "commit"]`. Runs no program. */
export async function findManual(words: readonly string[], machine: Machine): Promise<Manual | undefined> {
  return loadManual(words.join("-"), machine);
}
