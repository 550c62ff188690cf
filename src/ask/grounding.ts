import type { Session } from "./session.ts";

/** A word that starts with a dash, or a program whose options need none. */
const OPTION_SIGN = /(?:^|[\s`"'“‘(])--?[a-z\d]|\b(?:tar|ps) [a-z]*[fvxz]|\bdd [a-z]+=/i;
const MAX_SEARCHED_LENGTH = 4000;

/**
 * The entries of the local manuals for the options that a question mentions, as text for the system prompt.
 * Most questions mention none, and for those nothing is loaded or read.
 */
export async function groundingFor(question: string, { host, reporter }: Session): Promise<string | undefined> {
  const searched = question.slice(0, MAX_SEARCHED_LENGTH);
  if (!OPTION_SIGN.test(searched)) return undefined;
  const [{ findMentions }, { excerptsFor }] = await Promise.all([
    import("../manuals/questions/mentions.ts"),
    import("../manuals/questions/excerpts.ts"),
  ]);
  const excerpts = excerptsFor(await findMentions(searched, host));
  if (excerpts) reporter.notice(`Using ${excerpts.sources.join(", ")}.`);
  return excerpts?.text;
}
