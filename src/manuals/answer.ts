import type { Machine } from "../system/paths.ts";
import { loadManual } from "./load.ts";
import { citation as cite, type Manual, type Option } from "./manual.ts";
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

/** One option as typed. `option` is missing when the manual lacks it. */
interface OptionUse {
  readonly name: string;
  readonly option?: Option;
  readonly value?: string;
}

interface Arguments {
  readonly options: OptionUse[];
  readonly operands: string[];
}

/** A page may list a name twice; the entry whose form fits the use wins. */
function findOption(manual: Manual, name: string, value?: string): Option | undefined {
  const listed = manual.options.filter((option) => option.names.includes(name));
  if (value === undefined) return listed[0];
  return (
    listed.find((option) => option.valueName === value) ?? listed.find((option) => option.value !== "none") ?? listed[0]
  );
}

function matchCluster(manual: Manual, word: string): OptionUse[] {
  const letters = [...word.slice(1)];
  const uses: OptionUse[] = [];
  for (const [at, letter] of letters.entries()) {
    const name = `-${letter}`;
    const option = findOption(manual, name);
    // `-x, --long[=WHEN]` does not say that the letter takes a value, so a known letter after it is an option.
    const takesRest =
      option?.value === "required" || (option?.value === "optional" && !findOption(manual, `-${letters[at + 1]}`));
    if (takesRest) return [...uses, { name, option, value: letters.slice(at + 1).join("") || undefined }];
    uses.push({ name, option });
  }
  return uses;
}

function matchWord(manual: Manual, word: string): OptionUse[] {
  const [, name = word, value] = /^([^=]+)=(.*)$/.exec(word) ?? [];
  const option = findOption(manual, name, value);
  if (option || word.startsWith("--")) return [{ name, option, value }];
  const cluster = matchCluster(manual, word);
  // Where options are whole words, as for find, a misspelt one must not be read as letters.
  const wordOptions = manual.options.filter(({ names }) => names.some((spelling) => /^-[a-z]{3}/.test(spelling)));
  const isWord = /^-\d+$/.test(word) || wordOptions.length * 2 > manual.options.length;
  return isWord && cluster.some((use) => !use.option) ? [{ name: word }] : cluster;
}

/** Sorts a command's arguments into options, with their values, and operands. */
function matchArguments(manual: Manual, args: readonly string[]): Arguments {
  const options: OptionUse[] = [];
  const operands: string[] = [];
  const rest = [...args];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === "--") operands.push(...rest.splice(0));
    else if (!/^-./.test(word)) operands.push(word);
    else {
      for (const use of matchWord(manual, word)) {
        const takesNext = use.option?.value === "required" && use.value === undefined;
        options.push(takesNext ? { ...use, value: rest.shift() } : use);
      }
    }
  }
  return { options, operands };
}
