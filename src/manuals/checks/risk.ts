import { DESTRUCTIVE_QUERY, QUERY_FILE } from "../../shell/dangers/data.ts";
import {
  DATABASE_CLIENTS,
  DOWNLOADERS,
  familyOf,
  INTERPRETERS,
  LAUNCHERS,
  SHELLS,
} from "../../shell/dangers/programs.ts";
import { findWrapper, isListed } from "../../shell/wrappers.ts";
import type { Machine } from "../../system/paths.ts";
import type { Annotation, ProgramUse } from "../annotate/annotation.ts";
import { harmOf } from "./harm.ts";
import { overwrites } from "./overwrites.ts";
import { hasFlag, isVariable, starters } from "./uses.ts";

const MOST_LAUNCHED_WORDS = 100;
const STANDARD_INPUT = /^(?:-|\/dev\/stdin|\/dev\/fd\/\d+|\/proc\/self\/fd\/\d+)$/;
/** With no command to run, these start a shell or take commands from their input. */
const READS_COMMANDS = "sudo doas su runuser ssh chroot nsenter parallel";

/** What is true of the line as a whole. Data can reach a program in too many ways to trace each. */
interface Surroundings {
  readonly line: string;
  readonly programs: readonly ProgramUse[];
  /** The programs that start another. */
  readonly parents: ReadonlySet<ProgramUse | undefined>;
  readonly feedsInput: boolean;
  readonly downloads: boolean;
}

/** Code that a shell or interpreter gets from somewhere other than the line or a file on disk. */
function unseenCode(use: ProgramUse, { parents, feedsInput, downloads }: Surroundings): boolean {
  const name = familyOf(use.name);
  const startsNothing = !parents.has(use);
  if (isListed(READS_COMMANDS, name) && startsNothing) return feedsInput || name === "parallel";
  if (isListed("eval su ssh watch", name) && use.args.some(({ inner }) => inner.length > 0)) return true;
  if (name === "eval") return use.args.some((word) => isVariable(word));
  const isShell = isListed(SHELLS, name);
  if (!isShell && !isListed(INTERPRETERS, name)) return false;
  const [script] = use.operands;
  if (isListed("pwsh powershell cmd", name)) return use.args.length > 0 || feedsInput;
  const codeFlags = isShell ? "-c --command" : "-c -e -E -m -p -r --eval";
  if (hasFlag(use, codeFlags)) {
    const code = use.options.find((option) => isListed(codeFlags, option.name))?.value ?? script?.value;
    const word = use.args.find(({ value }) => code && value.endsWith(code));
    return word ? word.inner.length > 0 || (isShell && word.isExpanded) : isShell;
  }
  if (!script || STANDARD_INPUT.test(script.value) || (isShell && hasFlag(use, "-s"))) return feedsInput;
  return script.value.startsWith("<(") || (isShell && isVariable(script, use) && use.parent !== undefined) || downloads;
}

function losesInnerCommand(use: ProgramUse, { parents }: Surroundings): boolean {
  const wrapper = findWrapper([use.name, ...use.subcommands]);
  if (!wrapper?.runs) return false;
  const startsNothing = !parents.has(use);
  if (startsNothing && isListed("xargs parallel", use.parent?.name ?? "")) return true;
  const known = [wrapper.valued, wrapper.inertWith, wrapper.scriptOptions, "--help --version"].join(" ");
  return use.options.some(({ name, option, value }) => !option && value === undefined && !isListed(known, name));
}

/** Tries each word as the start of a command, since the parser does not know where a launcher's own words end. */
function launchesDanger(use: ProgramUse, { parents }: Surroundings): boolean {
  if (!isListed(LAUNCHERS, use.name) || parents.has(use)) return false;
  if (
    /^(?:(?:pip|tool) )?(?:install|add|search|list|show|info|create)\b/.test(
      use.args.map(({ value }) => value).join(" "),
    )
  )
    return false;
  const words = use.args
    .flatMap((word) => word.value.split(/[\s;&|()'"]+|(?<=^[\w-]+)=/).map((value) => ({ ...word, value })))
    .slice(0, MOST_LAUNCHED_WORDS);
  return words.some((word, at) => {
    const name = word.value.replace(/.*[/\\]/, "");
    if (name === "." || name === "install") return false;
    const args = words.slice(at + 1);
    const options = args.filter(({ value }) => value.startsWith("-")).map(({ value }) => ({ name: value }));
    const operands = args.filter(({ value }) => !value.startsWith("-"));
    const inner = { ...use, name, word, args, options, operands, subcommands: [], manuals: [] };
    return isListed(`${SHELLS} mv rsync scp dd`, name) || harmOf(inner, { guesses: false }) !== undefined;
  });
}

function reasonsFor(use: ProgramUse, around: Surroundings): string[] {
  const { name, word } = use;
  const harm = harmOf(use, { guesses: !around.parents.has(use) });
  const reasons = harm ? [harm] : [];
  // zsh reads `=rm` as the path of rm, and an interactive shell reads `!rm` as an earlier command.
  if (isVariable(word, use) || /^[=!^]./.test(word.text)) reasons.push(`what ${word.text} runs is not known`);
  if (unseenCode(use, around)) {
    reasons.push(`${name} runs ${around.downloads ? "downloaded code" : "code that cannot be checked"}`);
  }
  if (around.downloads && /^\.{1,2}\//.test(word.value)) reasons.push(`${word.value} may be downloaded code`);
  if (losesInnerCommand(use, around) || (!harm && launchesDanger(use, around)))
    reasons.push(`what ${name} runs cannot be followed`);
  if (isListed(DATABASE_CLIENTS, familyOf(name))) {
    const isFed = [use, ...starters(use)].some(
      ({ call }) => call.pipedFrom.length > 0 || call.items.some((item) => "kind" in item && /^<[^<]/.test(item.text)),
    );
    const words = use.args.map(({ value }) => value).join(" ");
    // A here-document or an earlier command may hold the statement.
    if (DESTRUCTIVE_QUERY.test(words) || DESTRUCTIVE_QUERY.test(around.line))
      reasons.push(`${name} deletes or changes data`);
    else if (isFed || QUERY_FILE.test(words) || use.args.some(({ inner }) => inner.length > 0))
      reasons.push(`${name} runs statements that cannot be checked`);
  }
  return reasons;
}

/** The functions that the line defines. */
export function definedFunctions(line: string): string[] {
  const matches = line.matchAll(/\bfunction\s+([^\s;(){}]+)|(?<![^\s;&|({'"])([^\s;&|(){}='"]+)\s*\(\s*\)/g);
  return [...matches].map((match) => match[1] ?? match[2] ?? "");
}

/** A function that pipes into itself, or starts itself in the background. */
function isForkBomb({ line, programs }: Surroundings, { parts }: Annotation): boolean {
  const multiplies = parts.some(({ kind, text }) => kind === "operator" && (text === "&" || text === "|"));
  const isCalledAgain = (name: string): boolean => programs.filter((use) => use.name === name).length > 2;
  const isBackgrounded = (name: string): boolean =>
    parts.some(({ kind, text }, at) => kind === "command" && text === name && parts[at + 1]?.text === "&");
  return multiplies && definedFunctions(line).some((name) => isCalledAgain(name) || isBackgrounded(name));
}

/** Why running a Bash line could do lasting harm, or why that cannot be told. Empty when the risk is low. */
export function riskReasons(line: string, annotation: Annotation, machine: Machine): string[] {
  const { programs, parts, redirects, errors } = annotation;
  const around: Surroundings = {
    line,
    programs,
    parents: new Set(programs.map(({ parent }) => parent)),
    feedsInput:
      redirects.some(({ operator }) => operator.startsWith("<")) ||
      parts.some(({ kind, text }) => kind === "operator" && isListed("| |& >(", text)),
    downloads: programs.some(({ name }) => isListed(DOWNLOADERS, name)),
  };
  return [
    ...(errors.length > 0 ? ["it cannot be parsed"] : []),
    ...(isForkBomb(around, annotation) ? ["it can start processes without end"] : []),
    ...programs.flatMap((use) => reasonsFor(use, around)),
    ...overwrites(annotation, machine),
  ];
}
