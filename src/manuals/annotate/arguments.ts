import { isListed, type Wrapper } from "../../shell/wrappers.ts";
import type { Convention } from "../conventions.ts";
import type { Manual } from "../manual.ts";
import { findAbbreviated, findOption, type Listed, optionNames, valueTaken } from "../option-index.ts";

/** All that is known about the arguments of one command. */
export interface Grammar {
  /** In the order to search them. */
  readonly manuals: readonly Manual[];
  readonly convention: Convention;
  readonly wrapper: Wrapper;
  /** Whether a manual of this machine is meant to list every option. */
  readonly isComplete?: boolean;
}

/** One option found in a word. */
export interface Match {
  readonly name: string;
  readonly listed?: Listed;
  /** A value in the same word. */
  readonly attached?: string;
  /** How many of the following words are its values. */
  readonly wants: number;
  /** How the typed form relates to the manual's entry, where that is not plain. */
  readonly note?: string;
}

const NUMERIC_TERM = /(?:^|, )-(?:<?(?:num|number|NUM|NUMBER|COLUMN|WIDTH)>?|<n>|#|123)(?:,|$)/;

function valueCount({ convention, wrapper }: Grammar, name: string, listed?: Listed): number {
  if (name === wrapper.scriptFlag || isListed(wrapper.commandOptions, name)) return 0;
  if (isListed(convention.attachedOnly, name)) return 0;
  if (isListed(wrapper.valued, name) || isListed(wrapper.scriptOptions, name)) return 1;
  // A value wrongly taken would hide the inner command. dash lists `-e errexit`, and specs err on `xargs -i`.
  const startsAtOnce = wrapper.runs && !wrapper.skips && !wrapper.provides;
  if (wrapper.scriptFlag || (startsAtOnce && listed?.manual.source.kind === "spec")) return 0;
  return convention.values?.[name] ?? (listed && valueTaken(listed.option, name) === "required" ? 1 : 0);
}

function match(grammar: Grammar, name: string, listed?: Listed, attached?: string): Match {
  return { name, listed, attached, wants: attached === undefined ? valueCount(grammar, name, listed) : 0 };
}

function findSpelling({ manuals, convention }: Grammar, name: string, value?: string): Listed | undefined {
  const pattern = convention.spellings?.find(([spelling]) => spelling.test(name))?.[1];
  const oneDash = convention.eitherDash ? name.replace(/^--/, "-") : name;
  const plain = convention.colonSuffixes ? name.replace(/:.*/s, "") : oneDash;
  const listed = findOption(manuals, name, value) ?? findOption(manuals, plain, value);
  return listed ?? (pattern ? findOption(manuals, pattern) : undefined);
}

/** `-x, --long[=WHEN]` does not say that the letter takes a value, so a known letter after it is an option. */
function takesOptionalRest(grammar: Grammar, name: string, { option }: Listed, next: string): boolean {
  if (isListed(grammar.convention.attachedOnly, name)) return true;
  if (valueTaken(option, name) !== "optional" || grammar.convention.values?.[name] === 0) return false;
  return option.term.includes(`${name}[`) || !findOption(grammar.manuals, `-${next}`);
}

function matchCluster(grammar: Grammar, word: string): Match[] {
  const letters = [...word.slice(1)];
  const matches: Match[] = [];
  for (const [at, letter] of letters.entries()) {
    // What a variable or substitution holds cannot be known.
    if (letter === "$" || letter === "`") return [...matches, match(grammar, `-${letters.slice(at).join("")}`)];
    const name = `-${letter}`;
    const listed = findSpelling(grammar, name);
    const next = letters[at + 1];
    if (next && (valueCount(grammar, name, listed) > 0 || (listed && takesOptionalRest(grammar, name, listed, next)))) {
      const rest = letters.slice(at + 1).join("");
      return [...matches, match(grammar, name, findSpelling(grammar, name, rest), rest)];
    }
    matches.push(match(grammar, name, listed));
  }
  return matches;
}

function matchLong(grammar: Grammar, name: string, value?: string): Match {
  const { manuals } = grammar;
  const abbreviated = findAbbreviated(manuals, name, value);
  if (abbreviated) {
    const full = abbreviated.option.names.find((spelling) => spelling.startsWith(name));
    return { ...match(grammar, name, abbreviated, value), note: `Short for ${full}` };
  }
  const opposite = name.startsWith("--no-") ? `--${name.slice(5)}` : undefined;
  const negated = opposite && grammar.convention.negates ? findOption(manuals, opposite) : undefined;
  if (negated) return { name, listed: negated, attached: value, wants: 0, note: `Turns off ${opposite}` };
  return match(grammar, name, undefined, value);
}

function matchNumber({ manuals }: Grammar, word: string): Match | undefined {
  for (const manual of manuals) {
    const option = manual.options.find(({ term }) => NUMERIC_TERM.test(term));
    if (option) return { name: word, listed: { option, manual }, wants: 0 };
  }
  return undefined;
}

/** Where options are mostly whole words, a misspelt one must not be read as letters. */
function prefersWords(manuals: readonly Manual[]): boolean {
  const names = optionNames(manuals);
  return names.filter((name) => /^-[a-z]{3}/.test(name)).length * 2 > names.length;
}

/** Some specs list a common pair, such as `-it`, as if it were one option. */
function isListedCluster({ manuals }: Grammar, word: string, { option, manual }: Listed): boolean {
  if (manual.source.kind !== "spec" || !/^-[a-z]{2}$/.test(word) || option.names.length > 1) return false;
  return (
    !prefersWords(manuals) &&
    [...word.slice(1)].every((letter) => findOption(manuals, `-${letter}`)?.option.value === "none")
  );
}

function matchDashed(grammar: Grammar, word: string, next?: string): Match[] {
  const { manuals, convention, wrapper } = grammar;
  const [, name = word, value] = /^(-[^=]+)=(.*)$/s.exec(word) ?? [];
  const whole = findSpelling(grammar, word, convention.wholeWords ? next : undefined);
  if (whole && !isListedCluster(grammar, word, whole)) {
    // A word that fits a pattern, such as `-Xmx64m`, holds its own value.
    const holdsValue = /[\d=]/.test(word) && !whole.option.names.includes(word) && convention.spellings;
    return [holdsValue ? { name: word, listed: whole, wants: 0 } : match(grammar, word, whole)];
  }
  // In `cut -d=` and `awk -F=x`, the sign belongs to the value.
  const listed = name.length > 2 && value !== undefined ? findSpelling(grammar, name, value) : undefined;
  if (listed) return [match(grammar, name, listed, value)];
  if (word.startsWith("--")) return [matchLong(grammar, name, value)];
  const number = /^-\d+$/.test(word) ? matchNumber(grammar, word) : undefined;
  if (number) return [number];
  const isUndocumented = manuals.length === 0 && Object.keys(wrapper).length === 0;
  if (convention.wholeWords || isUndocumented) return [match(grammar, name, undefined, value)];
  const cluster = matchCluster(grammar, word);
  // Such a program has most letters too, so that `-crf` would pass for three of them. A compiler does take `-lm`.
  const isPlainWord = /^-[a-z][a-z_-]{2,}$/.test(name) && !convention.attachedOnly && prefersWords(manuals);
  if (isPlainWord) return [match(grammar, name, undefined, value)];
  if (manuals.length === 0 || cluster.every((found) => found.listed)) return cluster;
  const isMostlyUnknown = cluster.length > 2 && cluster.filter((found) => !found.listed).length * 2 > cluster.length;
  const isWord =
    isMostlyUnknown ||
    (name.length > 2 && cluster.some((found) => found.name === "-=")) ||
    /^-\d+$/.test(word) ||
    prefersWords(manuals) ||
    (name.length > 4 && findOption(manuals, `-${name}`));
  return isWord ? [match(grammar, name, undefined, value)] : cluster;
}

/** `tar xzf` takes each value from a later word. `ps` gives a bare letter its own meaning and entry. */
function matchDashless(grammar: Grammar, letters: string): Match[] {
  const { manuals, convention } = grammar;
  const matches: Match[] = [];
  for (const [at, letter] of [...letters].entries()) {
    const dashed = findOption(manuals, `-${letter}`);
    const bare = dashed && convention.dashless === "first" ? undefined : findOption(manuals, letter);
    const found = match(grammar, bare ? letter : `-${letter}`, bare ?? dashed);
    const rest = letters.slice(at + 1);
    if (convention.dashless === "anywhere" && found.wants > 0 && rest) {
      return [...matches, { ...found, attached: rest, wants: 0 }];
    }
    matches.push(found);
  }
  return matches;
}

/** procps reads `ps -aux` as `ps aux`, since it has no `-x`. */
function hasNeedlessDash({ manuals, convention }: Grammar, word: string): boolean {
  if (convention.dashless !== "anywhere" || !/^-[auw]*x[auwf]*$/.test(word)) return false;
  return !findOption(manuals, "-x") && findOption(manuals, "x") !== undefined;
}

/** The options in one word, or none if it is an operand. */
export function matchOptions(grammar: Grammar, word: string, place: { isFirst: boolean; next?: string }): Match[] {
  const { manuals, convention } = grammar;
  if (convention.operands?.test(word) || (!place.isFirst && convention.laterOperands?.test(word))) return [];
  const dash = word === "-" && convention.spellings ? findSpelling(grammar, word) : undefined;
  if (dash) return [{ name: word, listed: dash, wants: 0 }];
  if (convention.shorthand?.[0].test(word)) {
    const name = convention.shorthand[1];
    const note = `Short for ${name} ${word.replace(/^-/, "")}`;
    return [{ name: word, listed: findOption(manuals, name), wants: 0, note }];
  }
  if (hasNeedlessDash(grammar, word)) return matchDashless(grammar, word.slice(1));
  if (/^-./s.test(word)) return matchDashed(grammar, word, place.next);
  if (convention.plusOptions && /^\+[A-Za-z]+$/.test(word)) {
    return matchCluster(grammar, word).map((found) => ({
      ...found,
      name: found.name.replace("-", "+"),
      note: `Turns off ${found.name}`,
    }));
  }
  const allowsDashless = convention.dashless === "anywhere" || (convention.dashless === "first" && place.isFirst);
  if (allowsDashless && /^[A-Za-z]+$/.test(word)) return matchDashless(grammar, word);
  const [, key, attached] = /^([a-z_]+=)(.*)$/s.exec(word) ?? [];
  // A page with ordinary options lists `name=value` tags for other reasons, such as the mount options of a filesystem.
  const listed = key && manuals.every(({ options }) => options.length <= 2) ? findOption(manuals, key) : undefined;
  return key && listed ? [{ name: key, listed, attached, wants: 0 }] : [];
}
