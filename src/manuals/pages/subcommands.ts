import type { Entry, Subcommand } from "../manual.ts";

/** An entry that is no option, with the heading of its subsection. */
export interface Listed extends Entry {
  readonly subheading: string;
}

const LISTS_COMMANDS = /\b(?:sub-?)?commands\b|^(?:sub-?)?command$|^(?:actions|verbs|operations|groups|objects?)$/i;
const LISTS_OTHER_THINGS =
  /\b(?:interactive|grammar|readline|key|editing|builtin|variables?|environment|configuration|files)\b/i;
/** As tmux starts the text of a command. */
const ALIAS = /^\(alias: ([a-z-]+)\)\s*/;
/** Unclosed brackets cost the square of this. */
const MAX_TERM_LENGTH = 400;
const WORD = /^[a-z][a-z\d_-]+$/;

/** `git-add(1)` and `git add <path>` both give `add`; `install, remove (apt-get(8))` gives two names. */
function namesIn(term: string, command: string): string[] {
  const words = command.replaceAll("-", " ");
  // Without a section after it, `dpkg-deb` is another program.
  if (term.startsWith(`${command}-`) && !term.includes("(")) return [];
  const bare = term.slice(0, MAX_TERM_LENGTH).replace(/ ?\(.*?\)+|\[[^\]]*\]+|\{[^}]*\}|<[^>]*>/g, " ");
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

/** Subsections titled as in `ip link add - add virtual link`. */
export function titledSubcommands(command: string, subheadings: readonly string[]): Subcommand[] {
  return [...new Set(subheadings)].flatMap((title) => {
    const [usage = "", summary] = title.split(" - ", 2);
    const names = usage.startsWith(`${command.replaceAll("-", " ")} `) ? namesIn(usage, command) : [];
    return summary && names.length > 0 ? [{ names, summary }] : [];
  });
}

/** The entries that stand under a heading such as COMMANDS, or that the synopsis offers as a choice. */
export function listSubcommands(command: string, synopsis: string, entries: readonly Listed[]): Subcommand[] {
  const offered = offeredWords(synopsis);
  const listed = entries.map((entry) => ({ ...entry, names: namesIn(entry.term, command) }));
  const described = listed.filter(({ heading, names }) => /^description$/i.test(heading) && names.length > 0);
  const choices = described.filter(({ names }) => offered.has(names[0] ?? "")).length;
  const describesChoices = choices > 2 && choices * 2 > described.length;
  const found = new Map<string, Subcommand>();
  for (const { heading, subheading, description, names } of listed) {
    const [name] = names;
    if (!name || found.has(name) || LISTS_OTHER_THINGS.test(heading)) continue;
    const isListed = LISTS_COMMANDS.test(heading) || LISTS_COMMANDS.test(subheading);
    const alias = ALIAS.exec(description)?.[1];
    if (alias || isListed || (describesChoices && /^description$/i.test(heading))) {
      const summary = (description.replace(ALIAS, "").split("\n")[0] ?? "").replace(/^- /, "");
      found.set(name, { names: alias ? [...names, alias] : names, summary });
    }
  }
  return [...found.values()];
}
