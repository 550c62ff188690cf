import type { Entry, Subcommand } from "./manual.ts";

/** An entry that is no option, with the heading of its subsection. */
export interface Listed extends Entry {
  readonly subheading: string;
}

const LISTS_COMMANDS = /\b(?:sub-?)?commands\b|^(?:sub-?)?command$|^(?:actions|verbs|operations|objects?)$/i;
const LISTS_OTHER_THINGS = /\b(?:interactive|key|editing|builtin|variables?|environment|configuration|files)\b/i;
const WORD = /^[a-z][a-z\d_-]+$/;

/** `git-add(1)` and `git add <path>` both give `add`; `install, remove (apt-get(8))` gives two names. */
function namesIn(term: string, command: string): string[] {
  const words = command.replaceAll("-", " ");
  const bare = term.replace(/ ?\(.*?\)+|\[[^\]]*\]+|\{[^}]*\}|<[^>]*>/g, " ");
  const names = bare.split(/, | ?\| ?/).map((form) => {
    const isQualified = form.replaceAll("-", " ").startsWith(`${words} `);
    return (isQualified ? form.slice(words.length) : ` ${form}`).slice(1).trim().split(" ")[0] ?? "";
  });
  return WORD.test(names[0] ?? "") ? [...new Set(names.filter((name) => WORD.test(name)))] : [];
}

/** As in `apt {list | search | show}`. */
function offeredWords(synopsis: string): Set<string> {
  const words = synopsis.matchAll(/(?<=[{|] ?)[a-z][a-z-]+(?=[ }|])/g);
  return new Set(synopsis.includes("{") ? [...words].map(([word]) => word) : []);
}

/** The entries that stand under a heading such as COMMANDS, or that the synopsis offers as a choice. */
export function listSubcommands(command: string, synopsis: string, entries: readonly Listed[]): Subcommand[] {
  const offered = offeredWords(synopsis);
  const listed = entries.map((entry) => ({ ...entry, names: namesIn(entry.term, command) }));
  const describesChoices =
    listed.filter(({ heading, names }) => /^description$/i.test(heading) && offered.has(names[0] ?? "")).length > 2;
  const found = new Map<string, Subcommand>();
  for (const { heading, subheading, description, names } of listed) {
    const [name] = names;
    if (!name || found.has(name) || LISTS_OTHER_THINGS.test(heading)) continue;
    const isListed = LISTS_COMMANDS.test(heading) || LISTS_COMMANDS.test(subheading);
    if (isListed || (describesChoices && /^description$/i.test(heading))) {
      found.set(name, { names, summary: (description.split("\n")[0] ?? "").replace(/^- /, "") });
    }
  }
  return [...found.values()];
}
