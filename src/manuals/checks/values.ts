import { familyOf } from "../../shell/dangers/programs.ts";
import { isListed } from "../../shell/wrappers.ts";
import type { OptionUse, ProgramUse } from "../annotate/annotation.ts";
import { citation } from "../manual.ts";
import { valueTaken } from "../option-index.ts";
import { pageText } from "./doubts.ts";
import { BLOCKS, DURATION, type Form, MODE, OPTION_FORMS, oneOf, SIGNAL } from "./forms.ts";
import { sedFault } from "./sed-script.ts";
import { hasFlag, isVariable, starters } from "./uses.ts";

const COUNT_NAME = /^<?(?:n|num|number|count|seconds|secs|lines|depth|jobs|cols|width)>?$/i;
const CHOICE_NAME = /^<?(?:WORD|WHEN|METHOD|CONTROL|STYLE|when|strategy)>?$/;
/** Their pages show every value that an option takes. */
const GNU_TOOLS = "cat cp cut df du grep head ls mkdir mv rm sort tail uniq wc";
const COUNT: Form = { fits: /\d|^(?:all|inf\w*|auto|max|none|unlimited|off)?$/, takes: "a number" };

function misfit(subject: string, value: string, { fits, takes }: Form): string[] {
  return fits.test(value) ? [] : [`${subject} takes ${takes}, not ${value || "an empty word"}.`];
}

/** Whether the shell or `xargs` may change the value. */
function isUnknown(value: string, use: ProgramUse): boolean {
  // In a script, the outer shell's expansions look like text.
  if (use.parent && /[$`]/.test(value)) return true;
  return use.args.some((word) => word.value.endsWith(value) && (isVariable(word, use) || word.text.includes("$'")));
}

function tabledForm({ name, option }: OptionUse, use: ProgramUse): Form | undefined {
  const path = [familyOf(use.name), ...use.subcommands].join(" ");
  const forms = Object.entries((Object.hasOwn(OPTION_FORMS, path) && OPTION_FORMS[path]) || {});
  const form = forms.find(([names]) => isListed(names, name))?.[1];
  // Only BSD's page speaks of units for a file's age.
  const isInDays = path === "find" && /^-[mac]time$/.test(name) && option?.description.includes("*24 hours");
  return form && isInDays ? { ...form, fits: /^[-+]?\d*\.?\d+$/ } : form;
}

/** What the page's own tag says, as in `--mode={fast|slow}` or `--jobs=NUM`. */
function taggedForm({ option, name, value = "" }: OptionUse, { manuals, args }: ProgramUse): Form | undefined {
  if (!option || option.source || manuals.at(-1)?.source.kind !== "man") return undefined;
  const isOwnWord = args.some((word) => word.value === name || word.value === `${name}=${value}`);
  if (!isOwnWord || option.description.toLowerCase().includes(value.toLowerCase())) return undefined;
  if (COUNT_NAME.test(option.valueName ?? "")) return COUNT;
  const choices = /[= ][[({]([a-z\d-]+(?:\|[a-z\d-]+)+)[\])}]+$/.exec(option.term)?.[1]?.split("|");
  const isBoolean = /^(?:true|false|yes|no|on|off|[01])$/.test(value);
  const isOpen = choices?.some(
    (choice) => choice.startsWith(value) || /^(?:n|num|name|file|path|id|[ug]id|size)$/.test(choice),
  );
  return choices && !isBoolean && !isOpen && /^[a-z]+$/.test(value) ? oneOf(choices.join(" ")) : undefined;
}

/** A word given for a choice, as in `--quoting-style=WORD`, that the page never uses. */
async function choiceFaults(use: ProgramUse): Promise<string[]> {
  const manual = use.manuals.at(-1);
  const choices = use.options.filter(
    ({ name, option, value = "" }) =>
      name.startsWith("--") &&
      !option?.source &&
      CHOICE_NAME.test(option?.valueName ?? "") &&
      /^[a-z][a-z-]+$/.test(value) &&
      !/^(?:yes|no|true|false|on|off|force|tty)$/.test(value) &&
      !tabledForm({ name, option }, use) &&
      !isUnknown(value, use),
  );
  if (manual?.source.kind !== "man" || choices.length === 0) return [];
  const text = (await pageText(manual)).toLowerCase();
  const absent = choices.filter(({ value = "" }) => !text.includes(value));
  return absent.map(({ name, value }) => `${citation(manual)} has no choice ${value} for ${name}.`);
}

function optionFaults(given: OptionUse, use: ProgramUse): string[] {
  const { name, option, value } = given;
  const subject = `${[use.name, ...use.subcommands].join(" ")} ${name}`;
  if (value === undefined) {
    const isFed = starters(use).some((each) => isListed("xargs parallel", each.name));
    const isLast = option?.names.includes(name) && use.args.at(-1)?.value === name && given === use.options.at(-1);
    const isNeeded =
      option &&
      valueTaken(option, name) === "required" &&
      !/default|optional|omitted|without|if no/i.test(option.description);
    const isSure = use.manuals.at(-1)?.source.kind === "man" && !option?.source && !/^-(?:exec|ok)|^--?h/.test(name);
    return isLast && isNeeded && isSure && !isFed ? [`${subject} needs a value.`] : [];
  }
  const isGnuSwitch =
    option?.value === "none" && isListed(GNU_TOOLS, use.name) && use.manuals.at(-1)?.source.kind === "man";
  const isSetElsewhere = use.manuals
    .at(-1)
    ?.options.some(({ term }) => term.includes(`${name}=`) || term.includes(`${name}[`));
  if (isGnuSwitch && name.startsWith("--") && option.names.includes(name) && !isSetElsewhere)
    return [`${subject} takes no value.`];
  if (isUnknown(value, use)) return [];
  const form = tabledForm(given, use) ?? taggedForm(given, use);
  return form ? misfit(subject, value, form) : [];
}

/** In `tar -cfz a.tgz`, `-f` takes the `z`. */
function clusterFaults(use: ProgramUse): string[] {
  const known = new Set(use.manuals.at(-1)?.options.flatMap(({ names }) => names));
  return use.options.flatMap(({ name, option, value = "" }) => {
    const at = use.args.findIndex(
      (word) => /^-[A-Za-z]+$/.test(word.value) && word.value.endsWith(name.slice(1) + value),
    );
    const [word, next] = [use.args[at]?.value, use.args[at + 1]];
    if (!word || !option || name.length !== 2 || !/^[A-Za-z]{1,3}$/.test(value)) return [];
    if (![...value].every((letter) => known.has(`-${letter}`))) return [];
    if (use.name === "sed" && name === "-i" && /^[Enr]+$/.test(value)) {
      return [`In ${word}, -i takes ${value} as a backup suffix: write -${value} -i.`];
    }
    const takesFile = /file|archive|dir|path|pattern|msg|message/i.test(option.valueName ?? "");
    const isLeftOver =
      next &&
      use.operands.includes(next) &&
      (word.length > 2 + value.length || use.name === "tar" || value.length === 1);
    if (!takesFile || !isLeftOver || valueTaken(option, name) !== "required") return [];
    return [
      `In ${word}, ${name} takes ${value} as its value: write ${word.slice(0, -value.length - 1)}${value}${name.slice(1)}.`,
    ];
  });
}

function findFaults(use: ProgramUse): string[] {
  const words = use.args.map(({ value }) => value);
  const starts = words.filter((word) => /^-(?:exec|ok)(?:dir)?$/.test(word));
  const ends = words.filter((word) => word === ";" || word === "+");
  const mayEnd = use.call.items.some(
    (item, at, all) => at === all.length - 1 && !("kind" in item) && /^[$`]/.test(item.text),
  );
  if (starts.length > ends.length && !mayEnd) return [`find ${starts.at(-1)} must end with \\; or {} +.`];
  const firstTest = words.findIndex((word) => /^-(?:i?name|type|size|mtime|maxdepth)$/.test(word));
  const late = use.operands.find(
    (word) => firstTest >= 0 && use.args.indexOf(word) > firstTest && /^(?:\.|\/[\w/]*)$/.test(word.text),
  );
  return late && use.options.every(({ option }) => option)
    ? [`find takes its folders first, before ${words[firstTest]}.`]
    : [];
}

function operandFaults(use: ProgramUse): string[] {
  const name = familyOf(use.name);
  const known = (value: string | undefined): value is string => value !== undefined && !isUnknown(value, use);
  const words = use.args.map(({ value }) => value);
  const first = use.operands[0]?.value;
  if (name === "find") return findFaults(use);
  if (
    name === "chmod" &&
    known(first) &&
    words.every((word) => !/^(?:-[^Rvfch]|--ref|[+=]a)/.test(word) || word === "--recursive")
  )
    return misfit(name, first, MODE);
  if (name === "seq")
    return use.operands.flatMap(({ value }) =>
      known(value) && use.manuals.length > 0 ? misfit(name, value, COUNT) : [],
    );
  if (name === "umask" && known(first)) return misfit(name, first, MODE);
  if (name === "timeout" && known(first)) return misfit(name, first, DURATION);
  if (name === "sleep")
    return words.filter((word) => known(word) && !word.startsWith("-")).flatMap((word) => misfit(name, word, DURATION));
  if (name === "dd") {
    const sizes = words.filter((word) => /^(?:[io]?bs|count|skip|seek)=/.test(word) && known(word));
    return sizes.flatMap((word) => misfit(`dd ${word.split("=")[0]}`, word.replace(/.*=/, ""), BLOCKS));
  }
  if (isListed("kill pkill killall", name)) {
    const signal = name === "kill" && words[0] === "-s" ? words[1] : /^-([A-Z]{3,}\d?)$/.exec(words[0] ?? "")?.[1];
    if (known(signal)) return misfit(name, signal, SIGNAL);
    const target =
      name === "kill" && !hasFlag(use, "-l -L -n --list --signal") ? use.operands.at(-1)?.value : undefined;
    return known(target)
      ? misfit(name, target, { fits: /^[-%\d]/, takes: "a process number (pkill takes a name)" })
      : [];
  }
  if (name !== "sed" || hasFlag(use, "-f --file") || words.includes("")) return [];
  const given = use.options.flatMap((each) => (isListed("-e --expression", each.name) ? (each.value ?? []) : []));
  const scripts = given.length > 0 ? given : [first];
  const isBsdSuffix = use.options.some((each) => each.name === "-i" && each.option?.value === "required");
  const fault = scripts.every(known) && !isBsdSuffix ? sedFault(scripts.join("\n")) : undefined;
  return fault ? [`The sed script has ${fault}.`] : [];
}

/** A warning for each value that the program would refuse or misread. */
export async function valueWarnings(use: ProgramUse): Promise<string[]> {
  if (use.word.value.includes("/") && use.manuals.length === 0) return [];
  const clusters = clusterFaults(use);
  return clusters.length > 0
    ? clusters
    : [...use.options.flatMap((each) => optionFaults(each, use)), ...(await choiceFaults(use)), ...operandFaults(use)];
}
