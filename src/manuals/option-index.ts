import { brief } from "./brief.ts";
import type { Entry, Manual, Option } from "./manual.ts";

/** An option, with the manual that lists it. */
export interface Listed {
  readonly option: Option;
  readonly manual: Manual;
}

type Index = ReadonlyMap<string, readonly Listed[]>;

const GLUED_VALUE = /^(-[A-Z])(name|dir|directory|file|path|level|pattern|property)\b/;
const CROSS_REFERENCE =
  /^(?:(?:the )?same as|like|equivalent to|(?:an? )?(?:synonym|alias) (?:for|of)|see) (.+?)(?:[.,;] |\.?$)/i;
const ONLY_SCOPE = /^This option is only valid for [^.]+\.$/;
/** An opening that says only what happens when the option is not given. */
const WITHOUT_THE_OPTION = /^(?:Usually|Normally|By default),(?!.*(?:\boption\b|\bflag\b|--\w))/;
const MAX_REFERENCE_LENGTH = 70;

const indexes = new WeakMap<Manual, Index>();

/** The names in tags that do not start with a dash: `expr1 -o expr2`, `! expr`, `bs=BYTES`, `k spec`. */
function optionsInEntry(entry: Entry): Option[] {
  return entry.term.split(/(?<! ), /).flatMap((term): Option[] => {
    const operator = /^\w+ (-[a-z]+|[,=<>]|[!=]=) \w+$/.exec(term)?.[1] ?? /^(!) \w+$/.exec(term)?.[1];
    if (operator) return [{ ...entry, names: [operator], value: "none" }];
    const setting = /^(?:\* )?\[-\](\w+)$/.exec(term)?.[1];
    if (setting)
      return [{ ...entry, description: `Turns off: ${entry.description}`, names: [`-${setting}`], value: "none" }];
    if (/^\( \w+ \)$/.test(term)) return [{ ...entry, names: ["(", ")"], value: "none" }];
    const [, name, valueName] = /^([a-z_]+=)(\S+)$/.exec(term) ?? /^([A-Za-z])(?: (\w+))?$/.exec(term) ?? [];
    return name ? [{ ...entry, names: [name], value: valueName ? "required" : "none", valueName }] : [];
  });
}

/** In `-Tname`, the letter is the option and the rest stands for its value. */
function withGluedValue(option: Option): Option[] {
  const [, name, valueName] = GLUED_VALUE.exec(option.term) ?? [];
  return name ? [{ ...option, names: [name], value: "required", valueName }] : [];
}

/** The options that set a form of the command apart, as in the tag `git diff [<options>] --cached [<commit>]`. */
function optionsInForm(entry: Entry, command: string): Option[] {
  if (!entry.term.replaceAll("-", " ").startsWith(`${command.replaceAll("-", " ")} [`)) return [];
  const names = entry.term.replace(/\[[^\]]*\]/g, "").match(/(?<= )--[a-z][\w-]*/g) ?? [];
  return names.length === 1 ? [{ ...entry, names, value: "none" }] : [];
}

function indexOf(manual: Manual): Index {
  const known = indexes.get(manual);
  if (known) return known;
  const index = new Map<string, Listed[]>();
  for (const option of [
    ...manual.options,
    ...manual.options.flatMap(withGluedValue),
    ...manual.entries.flatMap((entry) => [...optionsInEntry(entry), ...optionsInForm(entry, manual.name)]),
  ]) {
    for (const name of option.names) index.set(name, [...(index.get(name) ?? []), { option, manual }]);
  }
  indexes.set(manual, index);
  return index;
}

export function optionNames(manuals: readonly Manual[]): string[] {
  return manuals.flatMap((manual) => [...indexOf(manual).keys()]).filter((name) => name.startsWith("-"));
}

/** Looks in the first manual that has the name. A page may list it twice; the entry whose form fits the use wins. */
export function findOption(manuals: readonly Manual[], name: string, value?: string): Listed | undefined {
  const all = manuals.map((manual) => indexOf(manual).get(name)).find(Boolean) ?? [];
  const described = all.filter(({ option }) => option.description);
  const listed = described.length > 0 ? described : all;
  if (value === undefined) return listed[0];
  const sign = /^[-+/]/.exec(value)?.[0];
  return (
    listed.find(({ option }) => option.valueName === value) ??
    listed.find(({ option }) => sign && option.term.startsWith(`${name} ${sign}`)) ??
    listed.find(({ option }) => option.value !== "none") ??
    listed[0]
  );
}

/** The option that `--verb` is short for, if there is only one. */
export function findAbbreviated(manuals: readonly Manual[], start: string, value?: string): Listed | undefined {
  if (start.length < 3) return undefined;
  const matches = optionNames(manuals)
    .filter((name) => name.startsWith(start))
    .map((name) => findOption(manuals, name, value));
  return matches.every((match) => match?.option === matches[0]?.option) ? matches[0] : undefined;
}

/** An entry shared by options or subcommands may have a paragraph for each, or open by saying where it applies. */
function relevantText({ description, names }: Option, subcommand?: string, name?: string): string {
  const paragraphs = description.split("\n");
  const subjectOf = (paragraph = ""): string => /^(?:The )?(--?[\w-]+)/.exec(paragraph)?.[1] ?? "";
  const named = names.includes(subjectOf(paragraphs[0])) && paragraphs.find((each) => subjectOf(each) === name);
  if (named && named !== paragraphs[0]) return named;
  const own = subcommand && paragraphs.find((paragraph) => paragraph.startsWith(`With ${subcommand},`));
  if (own) return own;
  return paragraphs.length > 1 && ONLY_SCOPE.test(paragraphs[0] ?? "") ? paragraphs.slice(1).join("\n") : description;
}

/** A sentence or two. "Same as -x" tells the reader nothing, so what `-x` does is added. */
export function describe({ option, manual }: Listed, subcommand?: string, name?: string): string {
  const relevant = relevantText(option, subcommand, name);
  const text = brief(relevant);
  const [, second] = relevant.split("\n", 2);
  if (WITHOUT_THE_OPTION.test(text) && second?.startsWith("This option")) return `${text} ${brief(second)}`;
  const target = text.length <= MAX_REFERENCE_LENGTH ? CROSS_REFERENCE.exec(text)?.[1] : undefined;
  if (!target) return text;
  const other =
    findOption([manual], /^["`']?(-[\w-]+)[^-]*$/.exec(target)?.[1] ?? target)?.option ??
    manual.entries.find(({ term }) => term === target);
  if (!other || other.description === option.description) return text;
  return `${text.replace(/\.?$/, ".")} (${target}: ${brief(other.description)})`;
}

/** Whether one spelling takes a value. They can differ within a tag, as in `-u, -U NUM, --unified[=NUM]`. */
export function valueTaken(option: Option, name: string): Option["value"] {
  if (name.length > 2 || option.value === "none") return option.value;
  const letters = option.term.split(", ").filter((spelling) => /^-\w\b/.test(spelling));
  const own = letters.find((spelling) => spelling.startsWith(name));
  if (option.value === "optional" && own && /^-\w [^[]/.test(own)) return "required";
  const hasValuedTwin = letters.some((spelling) => spelling.length > 2);
  return own === name && hasValuedTwin && option.value === "optional" ? "none" : option.value;
}

/** Whether the page shows the option without a word on what it does. */
export function isOnlyNamed({ description }: Option): boolean {
  return description === "" || description.startsWith("The manual's synopsis shows ");
}
