import { hasGlob } from "../../shell/expansions.ts";
import { WORD_ROLES } from "../../shell/meanings.ts";
import type { Word } from "../../shell/syntax.ts";
import type { Annotation, OptionUse, Part, ProgramUse } from "../annotate/annotation.ts";
import { brief } from "../brief.ts";
import { portion } from "./amounts.ts";
import { braces, glob } from "./globs.ts";
import { mode } from "./modes.ts";
import { liveParameters, parameters } from "./parameters.ts";
import { regex } from "./regexes.ts";
import { synopsisRole } from "./roles.ts";
import { decodersFor } from "./rules.ts";
import { signal } from "./signals.ts";
import { either, sentence } from "./wording.ts";

/** A longer value would get a description that nobody reads. */
const MAX_VALUE_LENGTH = 300;
const MAX_PARTS = 1000;

/** How far the rows of one program have been read. */
interface Cursor {
  readonly program: ProgramUse;
  readonly options: OptionUse[];
  operand: number;
  option?: OptionUse;
}

const isDynamic = (text: string): boolean =>
  liveParameters(text).length > 0 || /\$\(|`/.test(text.replace(/'[^']*'/g, ""));

function decode(program: ProgramUse, keys: readonly string[], value: string): string | undefined {
  const typed = program.options.flatMap(({ name, option }) => [name, ...(option?.names ?? [])]);
  const has = (options: string): boolean => options.split(" ").some((name) => typed.includes(name));
  return either(...decodersFor([program.name, ...program.subcommands].join(" "), keys, has))(value);
}

/** What the shell itself makes of a word. */
function expansion(text: string): string | undefined {
  if (isDynamic(text)) return /\$\(|`/.test(text) ? undefined : parameters(text);
  if (/['"\\]/.test(text)) return undefined;
  const word: Word = { text, value: text, isExpanded: true, inner: [] };
  return hasGlob(word) && !text.includes("://")
    ? glob(text)?.replace(/^/, "a pattern, which the shell replaces with ")
    : braces(text);
}

/** The names after `set -o` and `shopt -s` are entries of the builtin's manual. */
function shellSetting({ name, manuals }: ProgramUse, value: string): string | undefined {
  if (name !== "set" && name !== "shopt") return undefined;
  const entry = [...(manuals[0]?.entries ?? []), ...(manuals[0]?.options ?? [])].find(({ term }) =>
    term.split(/, (?:-o )?/).includes(value),
  );
  return entry && brief(entry.description);
}

/** A variable is read as one plain word, so that the syntax around it can still be decoded. */
function withVariables(program: ProgramUse, places: readonly string[], { text, value }: Word): string | undefined {
  const variables = liveParameters(text);
  const expanded = expansion(text);
  if (!expanded || !/^(?:g?sed|scp|rsync|ssh|curl)$/.test(program.name)) return expanded;
  const masked = variables.reduce((rest, variable, at) => rest.replaceAll(variable, `YOVAR${at}_`), value);
  const meaning = decode(program, places, masked)?.replace(/YOVAR(\d+)_/g, (_, at) => variables[at] ?? "");
  return meaning ? `${sentence(meaning)} ${expanded}` : expanded;
}

/** An option's entry may refer to its value by name, as in "use archive file ARCHIVE". */
function valueRole({ name, option }: OptionUse): string | undefined {
  const role = option?.valueName?.replace(/[<>]/g, "") ?? "";
  return /^[A-Za-z][\w-]{2,}$/.test(role) && !/^(?:arg|value|strings?|list|decimal|u?int)$/i.test(role)
    ? `called ${role} in the synopsis of ${name}`
    : undefined;
}

function valueMeaning({ text }: Part, { program, option }: Cursor): string | undefined {
  if (option?.value === undefined) return undefined;
  const isVolume = /^(?:-v|--volume)$/.test(option.name);
  if (isDynamic(text) && !isVolume && !program.args.some((arg) => arg.text.includes(`'${text}'`)))
    return expansion(text);
  // Of an option's several values, only the first is known to be of its kind.
  if (text !== option.value && program.args.find((arg) => arg.text === text)?.value !== option.value) return undefined;
  const spellings = [option.name, ...(option.option?.names ?? [])];
  return decode(program, spellings, option.value) ?? shellSetting(program, option.value) ?? valueRole(option);
}

function operandMeaning(part: Part, cursor: Cursor, previous?: Part): string | undefined {
  const { program, option } = cursor;
  const index = program.operands.findIndex(({ text }, at) => at >= cursor.operand && text === part.text);
  const word = program.operands[index];
  if (!word) return undefined;
  cursor.operand = index + 1;
  // The manual may not say that the option before takes a value.
  const mayBeValue =
    previous?.kind === "option" &&
    option &&
    option.value === undefined &&
    (option.option?.value !== "none" || previous.source === "spec");
  const asValue = mayBeValue ? decode(program, [option.name], word.value) : undefined;
  if (asValue || (mayBeValue && !option.option && program.manuals.length === 0)) return asValue;
  const places = [
    "any",
    index === 0 ? "first" : "later",
    ...(index > 0 && index === program.operands.length - 1 ? ["last"] : []),
  ];
  if (isDynamic(word.text)) return withVariables(program, places, word);
  const shell =
    /^(?:tr|jq|git|scp|rsync)$/.test(program.name) && /[[{:]/.test(word.text) ? undefined : expansion(word.text);
  const meaning = shell ?? decode(program, places, word.value) ?? shellSetting(program, word.value);
  if (word.value === "{}" && part.description) return undefined;
  if (meaning || part.description || word.value === "-") return meaning;
  return program.options.every((use) => use.option) ? synopsisRole(program, index) : undefined;
}

/** In `kill -9` and `chmod -x`, what looks like an option is a value. */
function dashedMeaning({ text, command }: Part, previous?: Part): string | undefined {
  if (command === "tail" && /^\+\d+$/.test(text))
    return portion("last", previous?.text === "-c" ? "byte" : "line")(text);
  if (command === "chmod") return /^-[rwx]+$/.test(text) ? mode(text) : undefined;
  return /^(?:p?kill|killall)$/.test(command ?? "") && /^-(?:\d+|[A-Z]{3}\w*)$/.test(text)
    ? signal(text.slice(1))?.replace(/^/, "send ")
    : undefined;
}

/** The parts of an annotation, with the meaning of each value and operand that can be read. */
export function decodeValues({ parts, programs }: Annotation): Part[] {
  const unseen = [...programs];
  const cursors = new Map<string, Cursor>();
  function meaningOf(part: Part, previous?: Part): string | undefined {
    const key = `${part.depth} ${part.command}`;
    if (part.kind === "command") {
      const at = unseen.findIndex(({ word }) => word.text === part.text);
      const [program] = at < 0 ? [] : unseen.splice(at, 1);
      if (program) cursors.set(key, { program, options: [...program.options], operand: 0 });
      return undefined;
    }
    const cursor = cursors.get(key);
    if (part.kind === "option" && cursor) cursor.option = cursor.options.shift();
    if (part.text.length > MAX_VALUE_LENGTH) return undefined;
    if (part.kind === "option") return dashedMeaning(part, previous);
    if (part.kind === "value") return cursor && valueMeaning(part, cursor);
    if (part.kind === "argument" && cursor) return operandMeaning(part, cursor, previous);
    if (part.kind !== "argument" && part.kind !== "assignment") return undefined;
    if (previous?.text === "=~" && !isDynamic(part.text) && !/['"]/.test(part.text))
      return regex("extended")(part.text);
    if (part.description === WORD_ROLES.CaseItem && /^[^'"$]*[*?[][^'"$]*$/.test(part.text))
      return glob(part.text)
        ?.replace(/^/, "a pattern that matches ")
        .replace("every name", "anything")
        .replace("names", "words");
    const expanded =
      part.kind === "argument" && !/pattern|compare/.test(part.description ?? "")
        ? expansion(part.text)
        : parameters(part.text);
    return expanded && [part.description, sentence(expanded)].filter(Boolean).join(" ");
  }
  return parts.map((part, at) => {
    const meaning = at < MAX_PARTS ? meaningOf(part, parts[at - 1]) : undefined;
    const next = parts[at + 1];
    // The next row gives the one item of this list that applies.
    if (!meaning && part.kind === "option" && next?.kind === "value" && next.source === "man") {
      return { ...part, description: part.description?.replace(/: [^;]+;.*;.*$/s, ".") ?? null };
    }
    if (!meaning || (part.kind === "value" && part.description && (part.source !== "shell" || part.page))) return part;
    const { page: _page, suggestion: _suggestion, ...rest } = part;
    return { ...rest, description: sentence(meaning), source: "shell" };
  });
}
