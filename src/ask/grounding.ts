import type { Context } from "../context.ts";
import type { Excerpts } from "../manuals/questions/excerpts.ts";
import type { Machine } from "../system/paths.ts";
import type { Prompt } from "./prompt.ts";

/** A word that starts with a dash, or a program whose options need none. */
const OPTION_SIGN = /(?:^|[\s`"'“‘(])--?[a-z\d]|\b(?:tar|ps) [a-z]*[fvxz]|\bdd [a-z]+=/i;
const SEEKS_AN_OPTION = /\b(?:options?|flags?|switch(?:es)?|how (?:do I|can I|to) (?:make|get|tell))\b/i;
const MAX_SEARCHED_LENGTH = 4000;

async function mentionedEntries(question: string, machine: Machine): Promise<Excerpts | undefined> {
  const [{ findMentions }, { excerptsFor }] = await Promise.all([
    import("../manuals/questions/mentions.ts"),
    import("../manuals/questions/excerpts.ts"),
  ]);
  return excerptsFor(await findMentions(question, machine));
}

async function matchingEntries(question: string, machine: Machine): Promise<Excerpts | undefined> {
  const program = (await import("../manuals/questions/named-program.ts")).namedProgram(question, machine);
  return program && (await import("../manuals/questions/matching-options.ts")).matchingExcerpts(program, machine);
}

async function matchingRecipes(words: string, machine: Machine): Promise<Excerpts | undefined> {
  const task = (await import("../manuals/howto/wording.ts")).taskIn(words);
  return task ? (await import("../manuals/howto/hints.ts")).recipeHints(task, machine) : undefined;
}

/**
 * Text for the system prompt: the entries of the local manuals for the options that a question mentions or seeks, and
 * the recipes for a task of `yo cmd`. For most questions nothing is loaded or read. A request for a command, which
 * has rules of its own, always seeks options.
 */
export async function groundingFor(prompt: Prompt, { host, reporter }: Context): Promise<string | undefined> {
  const searched = prompt.searched.slice(0, MAX_SEARCHED_LENGTH);
  let excerpts = OPTION_SIGN.test(searched) ? await mentionedEntries(searched, host) : undefined;
  if (prompt.rules !== undefined || SEEKS_AN_OPTION.test(searched)) excerpts ??= await matchingEntries(searched, host);
  // Searching the cookbook would double the time to a question's first word, so only a task pays for it.
  const recipes = prompt.isTask ? await matchingRecipes(searched, host) : undefined;
  const found = [excerpts, recipes].filter((each) => each !== undefined);
  if (found.length === 0) return undefined;
  reporter.notice(`Using ${found.flatMap(({ sources }) => sources).join(", ")}.`);
  return found.map(({ text }) => text).join("\n\n");
}
