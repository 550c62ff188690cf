import type { Entry, Manual, Option } from "../manual.ts";

const BRACKETED = /\[-([A-Za-z\d]+)(?: ([\w-]+))?\]/g;

/**
 * A manual for a subcommand whose options appear only in its tag, as in `kill-window [-a] [-t target-window]`.
 * Each is described by the sentences that mention it, or else by the name of its value.
 */
export function manualFromUsage(parent: Manual, entry: Entry): Manual {
  const sentences = entry.description.split(/\n|(?<=\.) /);
  const options = [...entry.term.matchAll(BRACKETED)].flatMap(([, letters = "", valueName]) =>
    [...letters].map((letter): Option => {
      const name = `-${letter}`;
      const mention = new RegExp(`(?<![\\w-])${name}(?![\\w-])`);
      const mentions = sentences.filter((sentence) => mention.test(sentence));
      return {
        term: valueName ? `${name} ${valueName}` : name,
        description: [...(valueName ? [`Gives the ${valueName}.`] : []), ...mentions].join(" "),
        heading: entry.heading,
        names: [name],
        value: valueName ? "required" : "none",
        valueName,
      };
    }),
  );
  return { ...parent, synopsis: entry.term, options, entries: [], subcommands: [] };
}
