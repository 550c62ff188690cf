import type { Option } from "../manual.ts";

const MAX_OPTIONS = 100;
/** Each name costs a search of the whole page, even one that is then dropped. */
const MAX_SEARCHES = 300;
/** A letter or a long name. A longer word after one dash may be a cluster, so it counts only if prose has it too. */
const IN_SYNOPSIS = /(?<=^|[\s[{|(])(--?[A-Za-z][\w-]*)(?:(=)| (<[\w-]+>|[A-Za-z][\w-]*(?= ?\])))?/g;

/** The options that a page's synopsis shows and no entry lists, described by the sentences that mention them. */
export function synopsisOptions(synopsis: string, paragraphs: readonly string[], listed: readonly Option[]): Option[] {
  const known = new Set(listed.flatMap(({ names }) => names));
  const options: Option[] = [];
  let searches = 0;
  for (const [, name = "", sign, valueName] of synopsis.matchAll(IN_SYNOPSIS)) {
    if (known.has(name)) continue;
    if (options.length >= MAX_OPTIONS || ++searches > MAX_SEARCHES) break;
    known.add(name);
    const mention = new RegExp(`(?<![\\w-])${name}(?![\\w-])`);
    const sentences = paragraphs
      .filter((paragraph) => mention.test(paragraph))
      .flatMap((paragraph) => paragraph.split(/(?<=\.) /))
      .filter((sentence) => mention.test(sentence) && /^[A-Z].*\.$/.test(sentence));
    if (sentences.length === 0 && /^-\w./.test(name)) continue;
    const term = valueName ? `${name} ${valueName}` : name;
    const description = sentences[0] ?? `The manual's synopsis shows ${term} without describing it.`;
    const value = sign || valueName ? "required" : "none";
    options.push({ term, description, heading: "SYNOPSIS", names: [name], value, valueName });
  }
  return options;
}
