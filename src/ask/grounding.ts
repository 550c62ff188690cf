import type { Context } from "../context.ts";
import type { Excerpts } from "../manuals/questions/excerpts.ts";
import type { Machine } from "../system/paths.ts";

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

/**
 * The entries of the local manuals for the options that a question mentions or seeks, as text for the system prompt.
 * Most questions do neither, and for those nothing is loaded or read. A task for a command always seeks options.
 */
export async function groundingFor(
  question: string,
  { host, reporter }: Context,
  isTask: boolean,
): Promise<string | undefined> {
  const searched = question.slice(0, MAX_SEARCHED_LENGTH);
  let excerpts = OPTION_SIGN.test(searched) ? await mentionedEntries(searched, host) : undefined;
  if (isTask || SEEKS_AN_OPTION.test(searched)) excerpts ??= await matchingEntries(searched, host);
  if (excerpts) reporter.notice(`Using ${excerpts.sources.join(", ")}.`);
  return excerpts?.text;
}
