import type { Word } from "../../shell/syntax.ts";
import { isListed } from "../../shell/wrappers.ts";
import type { OptionUse, ProgramUse } from "../annotate/annotation.ts";
import { citation, type Manual } from "../manual.ts";
import { readRoff } from "../pages/read-page.ts";
import { SIGNAL } from "./forms.ts";
import { runsElsewhere } from "./uses.ts";

const PLAIN_OPTION = /^--?[A-Za-z][\w+-]*$/;
/** Pages that cover the options of every subcommand. */
const COMPLETE_PAGES = "systemctl apt-get apt-cache timedatectl hostnamectl loginctl";
/** Their pages leave options out, or they hand unknown ones to another program. */
const OPEN_ENDED = "apt npm npx node java cc c++ gcc g++ clang ffmpeg ffprobe convert magick mogrify openssl ip";
const HANDS_ON = /\b(?:(?:sub)?command|cmd|script|program|args?|arguments?)\b|\w[-_ ]options\b/i;

/** The page that can be trusted to list every option of this use, if there is one. */
function authority(use: ProgramUse): Manual | undefined {
  const { name, manuals, subcommands } = use;
  const manual = manuals.at(-1);
  if (manual?.source.kind !== "man" || runsElsewhere(use) || isListed(OPEN_ENDED, name)) return undefined;
  if (!manual.options.some(({ source }) => !source)) return undefined;
  const hasOwnPage = manuals.length > subcommands.length && (subcommands.length === 0 || manual.name !== name);
  return hasOwnPage || isListed(COMPLETE_PAGES, name) ? manual : undefined;
}

/** The page's words with their dashes as typed, whichever way the roff spells them. */
export async function pageText({ source }: Manual): Promise<string> {
  const roff = source.kind === "man" ? await readRoff(source.path) : undefined;
  return (roff ?? "")
    .replace(/^\.\\".*$/gm, "")
    .replace(/\\f(?:\[\w*\]|\(..|.)|\\[&%^|:,/]/g, "")
    .replace(/\\-|\\\((?:mi|hy|en)/g, "-")
    .replace(/\bFl /g, "-")
    .replace(/\\\*?\(../g, " ");
}

function isMentioned(name: string, text: string, { synopsis }: Manual): boolean {
  if (new RegExp(`(?<![\\w-])${name.replaceAll("+", "\\+")}(?![\\w-])`).test(text.replaceAll("[no-]", ""))) return true;
  if (name.startsWith("--no-")) return text.includes(`--[no-]${name.slice(5)}`);
  return name.length === 2 && new RegExp(`\\[ ?-[A-Za-z\\d@%]*${name[1]}[A-Za-z\\d@%]* ?\\]`).test(synopsis);
}

/** The word that an option was typed in: its own, or a cluster of letters. */
function wordOf({ name }: OptionUse, { args, options }: ProgramUse): Word | undefined {
  const isCluster = (word: string): boolean => /^-[^-]/.test(word) && !options.some((each) => each.name === word);
  return (
    args.find(({ value }) => value.split("=", 1)[0] === name) ??
    args.find(({ value }) => name.length === 2 && isCluster(value) && value.includes(name.slice(1)))
  );
}

/** Whether what was read as an option may be another option's value, or belong to a script or unknown subcommand. */
function isMisread(option: OptionUse, use: ProgramUse, manual: Manual): boolean {
  const word = wordOf(option, use);
  if (!word || !PLAIN_OPTION.test(option.name)) return true;
  if (isListed("fuser killall pkill skill", use.name) && SIGNAL.fits.test(word.value.slice(1))) return true;
  if (!word.value.startsWith(option.name) && /[^A-Za-z]/.test(word.value.slice(1))) return true;
  const [first] = use.operands;
  const handsOn = manual.subcommands.length > 0 || HANDS_ON.test(manual.synopsis);
  if (!first || !handsOn || isListed(COMPLETE_PAGES, use.name) || use.name === "git") return false;
  return use.args.indexOf(word) > use.args.indexOf(first);
}

/** Options that GNU and BSD both have, used in the way of the other. */
function foreignUsage({ name, args, options, operands }: ProgramUse, page: string): string[] {
  const inPlace = name === "sed" ? options.find((use) => use.name === "-i") : undefined;
  const hasEmptySuffix = args.some(({ value }, at) => /^-[A-Za-z]*i$/.test(value) && args[at + 1]?.value === "");
  if (inPlace?.option?.names.includes("--in-place")) {
    return hasEmptySuffix ? [`In ${page}, -i takes no separate suffix: leave out the ''.`] : [];
  }
  if (inPlace?.option?.value === "required" && /^-[enE]$|^\d*s(\W).*\1.*\1|^\/.*\/d$/.test(inPlace.value ?? "")) {
    return [`In ${page}, -i needs a suffix: use -i '' for none.`];
  }
  const isFileSystem = name === "stat" && options.some(({ option }) => option?.names.includes("--file-system"));
  if (isFileSystem && operands.some(({ value }) => /%[A-Za-z]/.test(value))) {
    return [`In ${page}, -f reports on the file system: a format follows -c.`];
  }
  return [];
}

/** A warning for each option that this machine's page shows to be wrong. */
export async function optionWarnings(use: ProgramUse): Promise<string[]> {
  const manual = authority(use);
  if (!manual) return [];
  const page = citation(manual);
  const unknown = use.options.filter((each) => !each.option && !isMisread(each, use, manual));
  const text = unknown.length > 0 ? await pageText(manual) : "";
  const absent = unknown.filter(({ name }) => !isMentioned(name, text, manual));
  // What follows an unknown letter, as in `-v-1d`, may be its value.
  const words = absent.map((each) => wordOf(each, use));
  const firsts = absent.filter((_, at) => words.indexOf(words[at]) === at);
  return [
    ...firsts.map(
      ({ name, suggestion }) => `${page} has no option ${name}${suggestion ? `; the nearest is ${suggestion}` : ""}.`,
    ),
    ...foreignUsage(use, page),
  ];
}
