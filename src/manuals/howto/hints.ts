import type { Machine } from "../../system/paths.ts";
import type { Excerpts } from "../questions/excerpts.ts";
import { searchCookbook } from "./search.ts";
import type { Task } from "./wording.ts";

/** A small model copies what it is shown, so a loose match does more harm than none. */
const LEAST_FIT = 0.6;
const OPENING =
  "These commands work on the user's system for similar tasks. Their names and numbers are only examples: " +
  "use the user's own, and add what the task needs.";

/** The recipes that match a task well and are installed, as text for a system prompt. */
export function recipeHints(task: Task, machine: Machine): Excerpts | undefined {
  const found = searchCookbook(task, LEAST_FIT, machine).filter(
    ({ fit, isInstalled }) => isInstalled && fit >= LEAST_FIT,
  );
  const lines = found.map(({ recipe, command }) => `${recipe.does}: \`${command}\``);
  return lines.length > 0 ? { text: [OPENING, ...lines].join("\n"), sources: ["the cookbook"] } : undefined;
}
