import type { Machine } from "../system/paths.ts";
import { matchArguments, type OptionUse } from "./arguments.ts";
import { loadManual } from "./load.ts";
import { citation as cite, type Manual } from "./manual.ts";
import { parseQuestion } from "./question.ts";

interface ManualAnswer {
  text: string;
  /** The pages used, such as `ls(1)`. */
  sources: string[];
}

const BRIEF_LENGTH = 240;
const SHELL_SYNTAX = /^(?:\d?[<>]|[|&;])|[^\\];$/;
/** Commands whose bare name, in "what is time", more likely has its everyday meaning. */
const EVERYDAY_WORDS =
  /^(?:at|as|who|which|time|date|yes|true|false|test|man|more|less|free|last|link|look|sleep|sum|size|watch|write|wall|view|top|users|groups|factor|fortune|love|nice|touch|kill|install|file|script|rain|go|see|open|say|it|this|that|up)$/;
/** Words that make a sentence of what would otherwise be a command line. */
const PROSE = /^(?:the|an?|in|on|of|for|to|and|or|vs\.?|versus|is|with|without|than|like|when)$/i;

/** The first sentences of a description, as many as fit a short paragraph. */
function brief(description: string): string {
  const [first = "", ...rest] = (description.split("\n", 1)[0] ?? "").split(/(?<=[.!?])(?<!e\.g\.|i\.e\.) (?=[A-Z])/);
  let text = first;
  for (const sentence of rest) {
    if (text.length + sentence.length > BRIEF_LENGTH) break;
    text += ` ${sentence}`;
  }
  return text;
}

function codeSpan(text: string): string {
  const printable = text.replace(/\p{Cc}/gu, "");
  return printable.includes("`") ? `\`\` ${printable} \`\`` : `\`${printable}\``;
}

function describeUse({ name, option, value }: OptionUse, citation: string): string {
  if (!option) return `- ${codeSpan(name)}: unknown; not found among the options in ${citation}.`;
  const typed = value === undefined ? name : `${name}${name.startsWith("--") ? "=" : " "}${value}`;
  const listedAs = option.term === typed ? "" : ` (${codeSpan(option.term)})`;
  return `- ${codeSpan(typed)}${listedAs}: ${brief(option.description) || "listed without a description."}`;
}

/** Follows subcommands that have a page of their own, such as git-commit. */
async function descend(
  manual: Manual,
  args: readonly string[],
  machine: Machine,
): Promise<[Manual, readonly string[]]> {
  const [word = "", ...rest] = args;
  const inner = /^[a-z]/.test(word) ? await loadManual(`${manual.name}-${word}`, machine) : undefined;
  return inner ? descend(inner, rest, machine) : [manual, args];
}

/** Answers a question about one command and its options. Anything else gets no answer rather than a guess. */
export async function answerFromManuals(question: string, machine: Machine): Promise<ManualAnswer | undefined> {
  const asked = parseQuestion(question);
  if (!asked || asked.args.some((word) => SHELL_SYNTAX.test(word))) return undefined;
  if (!asked.isExplicit && asked.args.length === 0 && EVERYDAY_WORDS.test(asked.command)) return undefined;
  const page = await loadManual(asked.command, machine);
  if (!page) return undefined;
  const [manual, args] = await descend(page, asked.args, machine);
  const { options, operands } = matchArguments(manual, args);
  if (operands.some((word) => PROSE.test(word)) || (options.length === 0 && operands.length > 0)) return undefined;
  // In `sudo rm -r` or `docker run -d`, the options may belong to the word before them and not to this page.
  if (/^[a-z][\w-]*$/i.test(operands[0] ?? "")) {
    const after = args.slice(args.indexOf(operands[0] ?? ""));
    if (after.some((word) => word.startsWith("-"))) return undefined;
  }

  const citation = cite(manual);
  const paragraphs = [
    `${codeSpan(manual.name)}: ${manual.summary || brief(manual.description)}`,
    options.length > 0
      ? options.map((use) => describeUse(use, citation)).join("\n")
      : manual.summary && brief(manual.description),
    `Source: ${citation}, this machine's manual.`,
  ];
  return { text: `${paragraphs.filter(Boolean).join("\n\n")}\n`, sources: [citation] };
}
