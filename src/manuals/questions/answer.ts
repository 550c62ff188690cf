import type { Machine } from "../../system/paths.ts";
import type { OptionUse, Part, PartKind, ProgramUse } from "../annotate/annotation.ts";
import { brief } from "../brief.ts";
import { citation } from "../manual.ts";
import { explained } from "../values/explained.ts";
import { describeTerm } from "../values/terms.ts";
import { isEverydayWord, isFunctionWord, isNegativeNumber } from "./english.ts";
import { parseQuestion } from "./question.ts";

interface ManualAnswer {
  text: string;
  /** The pages used, such as `ls(1)`. */
  sources: string[];
}

const SHELL_KINDS: readonly PartKind[] = ["keyword", "operator", "redirect", "assignment"];

function codeSpan(text: string): string {
  const printable = text.replace(/\p{Cc}/gu, "");
  return printable.includes("`") ? `\`\` ${printable} \`\`` : `\`${printable}\``;
}

function describeOption({ name, option, value, suggestion }: OptionUse, page: string): string {
  if (!option) {
    const nearest = suggestion ? ` The nearest is ${codeSpan(suggestion)}.` : "";
    return `- ${codeSpan(name)}: unknown; not found among the options in ${page}.${nearest}`;
  }
  const joint = name.endsWith("=") ? "" : name.startsWith("--") || !name.startsWith("-") ? "=" : " ";
  const typed = value === undefined || isNegativeNumber(name) ? name : `${name}${joint}${value}`;
  // A long name says what a letter stands for, and a description may refer to the value by its name.
  const longNames = option.names.filter((other) => other.startsWith("--"));
  const isSpelledOut = longNames.includes(name) || name.startsWith("--no-");
  const longName = isSpelledOut ? undefined : (longNames.find((other) => other.startsWith(name)) ?? longNames[0]);
  const description = brief(option.description) || "listed without a description.";
  const valueName = option.valueName && description.split(/\W+/).includes(option.valueName) && option.valueName;
  const notes = [longName && codeSpan(longName), value && valueName && `${valueName} is ${codeSpan(value)}`];
  const note = notes.filter(Boolean).join("; ");
  return `- ${codeSpan(typed)}${note && ` (${note})`}: ${description}`;
}

function describeProgram({ name, subcommands, manuals, options }: ProgramUse, isAlone: boolean): string[] {
  const manual = manuals.at(-1);
  if (!manual) return [`${codeSpan(name)}: no manual was found.`];
  const listed = manual.subcommands.find(({ names }) => names.includes(subcommands.at(-1) ?? ""));
  const summary = listed?.summary || manual.summary || brief(manual.description);
  const heading = `${codeSpan([name, ...subcommands].join(" "))}: ${summary}`;
  const details = new Set(options.map((use) => describeOption(use, citation(manual))));
  if (details.size > 0) return [heading, [...details].join("\n")];
  const description = isAlone && !listed ? brief(manual.description) : "";
  return description && description !== summary ? [heading, description] : [heading];
}

function citations({ manuals, options }: ProgramUse): string[] {
  const last = manuals.at(-1);
  const borrowed = options.flatMap(({ option }) =>
    last && option?.source ? [{ ...last, source: option.source }] : [],
  );
  return [...manuals, ...borrowed].map(citation);
}

/** Whether the words are a command line, and not a phrase such as "time travel" or "ls -l in PowerShell". */
function readsAsCommand(programs: readonly ProgramUse[], isExplicit: boolean): boolean {
  const operands = programs.flatMap((program) => program.operands);
  if (operands.some(({ text }) => text.length > 1 && isFunctionWord(text))) return false;
  if (programs.some(({ name, manuals }) => manuals.length === 0 && isFunctionWord(name))) return false;
  const options = programs.flatMap((program) => program.options);
  if (options.some(({ name }) => !isNegativeNumber(name))) return true;
  if (programs.some(({ manuals }) => manuals.length === 0)) return false;
  if (programs.some(({ call }) => call.pipedFrom.length > 0)) return true;
  if (operands.length > 0 && !options.some(({ option }) => option)) return false;
  return isExplicit || programs.some(({ name, subcommands }) => !isEverydayWord(name) || subcommands.length > 0);
}

function isDecoded({ kind, text, source, page, description }: Part): boolean {
  const isValue = kind === "value" || kind === "argument" || (kind === "option" && /^-[\dA-Z]/.test(text));
  return isValue && source === "shell" && !page && !description?.includes("synopsis");
}

/** Whether an operand has a syntax that no phrase would have, as in "chmod 755". */
function hasSyntax(programs: readonly ProgramUse[], parts: readonly Part[]): boolean {
  if (programs.some(({ operands }) => operands.some(({ text }) => text.length > 1 && isFunctionWord(text))))
    return false;
  return parts.some((part) => isDecoded(part) && /[\d+=:@~^$*%/{]/.test(part.text));
}

/** Answers a question that asks what a command line does. Anything else gets no answer rather than a guess. */
export async function answerFromManuals(question: string, machine: Machine): Promise<ManualAnswer | undefined> {
  const asked = parseQuestion(question);
  if (!asked) return undefined;
  const term = describeTerm(asked.line);
  if (term) return { text: `${term}\n`, sources: [] };
  // Escaped, `time` names the program and not the shell's keyword.
  const line = asked.line === "time" ? "\\time" : asked.line;
  const { programs, parts, errors } = await explained(line, machine);
  if (errors.length > 0 || !programs[0]?.manuals.length) return undefined;
  if (!asked.isQuoted && !readsAsCommand(programs, asked.isExplicit) && !hasSyntax(programs, parts)) return undefined;

  const shellParts = parts
    .filter((part) => (part.description && SHELL_KINDS.includes(part.kind)) || isDecoded(part))
    .map(({ text, description }) => `${codeSpan(text)}: ${description}`);
  const sources = [...new Set(programs.flatMap(citations))];
  const paragraphs = [
    ...programs.flatMap((program) => describeProgram(program, programs.length === 1)),
    ...new Set(shellParts),
    `Source: ${sources.join(", ")}.`,
  ];
  return { text: `${paragraphs.join("\n\n")}\n`, sources };
}
