import type { Danger } from "../../shell/dangers/danger.ts";
import { DATA_DANGERS } from "../../shell/dangers/data.ts";
import { FILE_DANGERS } from "../../shell/dangers/files.ts";
import { GIT_DANGERS } from "../../shell/dangers/git.ts";
import { PLATFORM_DANGERS } from "../../shell/dangers/platforms.ts";
import { DATABASE_CLIENTS, familyOf, INTERPRETERS, SHELLS } from "../../shell/dangers/programs.ts";
import { SYSTEM_DANGERS } from "../../shell/dangers/system.ts";
import {
  CLOUD_TOOLS,
  HARMFUL_OPTIONS,
  HARMFUL_PHRASES,
  HARMFUL_VERBS,
  HARMLESS_VERBS,
  OWN_REHEARSAL_OPTIONS,
  REHEARSAL_OPTIONS,
  SERVICE_NAMES,
  TAKES_NO_VERBS,
  VERB_TOOLS,
} from "../../shell/dangers/verbs.ts";
import { isListed } from "../../shell/wrappers.ts";
import type { ProgramUse } from "../annotate/annotation.ts";
import { isPlainChmod } from "./permissions.ts";
import { hasFlag } from "./uses.ts";

const DANGERS = [...FILE_DANGERS, ...SYSTEM_DANGERS, ...GIT_DANGERS, ...DATA_DANGERS, ...PLATFORM_DANGERS];
const GIT_VALUED = "-C -c --git-dir --work-tree --namespace";
/** Enough for `gcloud beta compute instance-groups managed delete`, with some options' values between. */
const MOST_VERB_WORDS = 8;

function wordsOf({ args }: ProgramUse): string[] {
  return args.map(({ value }) => value);
}

function gitSubcommand(words: readonly string[]): string[] {
  const at = words.findIndex((word, index) => !word.startsWith("-") && !isListed(GIT_VALUED, words[index - 1] ?? ""));
  return at < 0 ? [] : words.slice(at, at + 1);
}

/** A word that only looks like `-n`, being a value or coming after `--`, must not excuse a command. */
function isExcusedBy(use: ProgramUse, flags: string): boolean {
  const words = wordsOf(use);
  const options = use.options.filter((each) => each.option || words.includes(each.name));
  return hasFlag({ ...use, args: [], options }, flags);
}

function takesVerbs(use: ProgramUse): boolean {
  const name = familyOf(use.name);
  if (isListed(`${TAKES_NO_VERBS} ${DATABASE_CLIENTS}`, name)) return false;
  if (isListed(`${INTERPRETERS} ${SHELLS}`, name)) return !/^-[A-Za-z]*[ceEpr]$|^--eval/.test(use.args[0]?.value ?? "");
  const [manual] = use.manuals;
  if (isListed(VERB_TOOLS, name) || manual?.subcommands.length) return true;
  const hasOwnTable = [...FILE_DANGERS, ...SYSTEM_DANGERS].some(({ programs }) => isListed(programs, name));
  return !hasOwnTable && (!manual || manual.source.kind === "spec" || /\bcommand\b/i.test(manual.synopsis));
}

/** Whether the command only shows its help, or what it would do. */
export function isRehearsal(use: ProgramUse): boolean {
  const name = familyOf(use.name);
  const words = wordsOf(use);
  if (words.length === 1 && isListed("--help --version", words[0] ?? "")) return true;
  // The script runs whatever options npm itself is given.
  if (isListed("npm pnpm yarn", name) && words.some((word) => isListed("run run-script", word))) return false;
  const key = name === "git" ? `git-${gitSubcommand(words)[0]}` : name;
  const own = Object.entries(OWN_REHEARSAL_OPTIONS).flatMap(([names, flags]) => (isListed(names, key) ? [flags] : []));
  if (own.some((flags) => isExcusedBy(use, flags) || (name === "python" && words.includes(flags)))) return true;
  // BSD's `rm x --help` deletes x.
  if (!takesVerbs(use) && !isListed("git rsync systemctl journalctl dpkg", name)) return false;
  const end = words.indexOf("--");
  return words.slice(0, end < 0 ? undefined : end).some((word) => {
    const [option = "", value = ""] = word.split("=", 2);
    const isValue = use.options.some((each) => each.value === word);
    return isListed(REHEARSAL_OPTIONS, option) && !isValue && !/^(?:none|false|no|0)$/i.test(value);
  });
}

function listedHarm(use: ProgramUse): string | undefined {
  const name = familyOf(use.name);
  const words = wordsOf(use);
  const joined = words.join(" ");
  const candidates = name === "git" ? gitSubcommand(words) : words;
  const applies = ({ programs, verbs, flags, text, unless, except }: Danger): boolean =>
    isListed(programs, name) &&
    (!verbs || candidates.some((word) => isListed(verbs, word))) &&
    (!flags || hasFlag(use, flags)) &&
    (!text || text.test(joined)) &&
    !except?.test(joined) &&
    !(unless && isExcusedBy(use, unless));
  const found = DANGERS.find(applies);
  return found && `${name === "git" ? [name, ...candidates].join(" ") : use.name} ${found.does}`;
}

/** Reads a tool's words up to the first verb: `db:drop`, `delete-bucket` and `dropAll` each hold one. */
function verbHarm(use: ProgramUse): string | undefined {
  const name = familyOf(use.name);
  const words = wordsOf(use);
  if (words.at(-1) === "help" && isListed(CLOUD_TOOLS, name)) return undefined;
  const isValue = (word: string, at: number): boolean =>
    use.options.some((each) => each.option && each.value === word && each.name === words[at - 1] && each.name !== "-m");
  const plain = [...words.entries()].filter(([at, word]) => !word.startsWith("-") && !isValue(word, at));
  const read: string[] = [];
  for (const [at, word] of plain.slice(0, MOST_VERB_WORDS)) {
    read.push(word);
    if (!/^[A-Za-z][\w:.@-]*$/.test(word) || /\.(?:\w{1,2}|txt|json|ya?ml|sql|php|log|csv|mjs|html)$/.test(word))
      continue;
    const parts = word.split(/[:._-]|(?<=[a-z])(?=[A-Z])/).map((part) => part.toLowerCase());
    // After an option it may be that option's value, as in `-n test delete`.
    const mayBeValue = /^-[^=]*$/.test(words[at - 1] ?? "");
    const isService = isListed(CLOUD_TOOLS, name) && isListed(SERVICE_NAMES, word);
    const isHarmless =
      isListed(HARMLESS_VERBS, word) || /^(?:get|list|describe|show|make|create|generate)[:_-]|^test[:_-]/.test(word);
    if (isHarmless && !mayBeValue && !isService && !isListed("make rake just", name)) return undefined;
    const does = HARMFUL_VERBS.find(([verbs]) => parts.some((part) => isListed(verbs, part)))?.[1];
    const isAsked =
      isListed("list status", parts.at(-1) ?? "") ||
      (isListed("list ls status", words[at + 1] ?? "") && word === "restore");
    const fetchesPackages = word === "restore" && at === 0 && isListed("dotnet nuget", name);
    if (does && !isAsked && !fetchesPackages) return `${use.name} ${word} ${does}`;
  }
  const hasOption = words.some((word) => isListed(HARMFUL_OPTIONS, word));
  return hasOption || HARMFUL_PHRASES.test([name, ...read].join(" "))
    ? `${use.name} can reset or replace data`
    : undefined;
}

/** What lasting harm one program would do. With `guesses`, a verb counts even where no table names the program. */
export function harmOf(use: ProgramUse, { guesses }: { guesses: boolean }): string | undefined {
  if (isRehearsal(use)) return undefined;
  const name = familyOf(use.name);
  if (name === "chmod") return isPlainChmod(use) ? undefined : `${use.name} changes permissions`;
  const isNamedForHarm =
    guesses &&
    use.manuals.length === 0 &&
    name.endsWith(".sh") &&
    /(?:^|[-_])(?:uninstall|destroy|reset|wipe|nuke|teardown)[-_.]/.test(name);
  if (isNamedForHarm) return `${use.name} is named as a script that deletes or resets`;
  const isKnownTool = isListed(`${VERB_TOOLS} docker podman kubectl helm terraform`, name) && use.args.length > 0;
  const readsVerbs = guesses ? takesVerbs(use) : isKnownTool && use.manuals.length === 0;
  return listedHarm(use) ?? (readsVerbs ? verbHarm(use) : undefined);
}
