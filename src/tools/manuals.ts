// The tools that read this machine's manuals and yo's cookbook. They run no program.
import { brief } from "../manuals/brief.ts";
import { citation, type Entry, type Manual } from "../manuals/manual.ts";
import { YoError } from "../system/errors.ts";
import { asString } from "../system/json.ts";
import type { Machine } from "../system/paths.ts";
import { firstPage, fitted } from "./page.ts";
import type { Tool } from "./tool.ts";

const MOST_WORDS = 4;
const LONGEST_SEARCH = 300;
const LONGEST_SYNOPSIS = 1500;
const DESCRIPTION_LENGTHS = [240, 100, 40];

/** A tool that never needs a yes. `subject` is the field of the input that its step shows. */
export function lookupTool(
  definition: Omit<Tool, "plan">,
  subject: string,
  look: (subject: string, search: string) => Promise<string>,
): Tool {
  return {
    ...definition,
    async plan(input) {
      const [text, search] = [asString(input[subject]) ?? "", asString(input.search)?.trim() ?? ""];
      if (!text.trim()) throw new YoError("input", `The ${subject} is empty.`, `Give a ${subject}.`);
      return { summary: search ? `${text}: ${search}` : text, run: async () => ({ text: await look(text, search) }) };
    },
  };
}

/** The manual of the longest run of first words that has one, so that `git commit -a` finds git-commit. */
async function manualFor(command: string, machine: Machine): Promise<Manual> {
  const { findManual } = await import("../manuals/find.ts");
  const [program = "", ...rest] = command.trim().split(/\s+/, MOST_WORDS);
  const words = [program.replace(/^.*[\\/]|\(\d\w*\)$/g, ""), ...rest];
  for (; words.length > 0; words.pop()) {
    const manual = await findManual(words, machine);
    if (manual) return manual;
  }
  const message = `This machine has no manual for ${program.slice(0, 100)}.`;
  throw new YoError("input", message, "Check the name. A program can be installed without a manual.");
}

function entriesOf({ options, unlisted = [], subcommands, entries }: Manual): Entry[] {
  const named = subcommands.map(({ names, summary }) => ({
    term: names.join(", "),
    description: summary,
    heading: "",
  }));
  return [...options, ...unlisted, ...named, ...entries];
}

function entryLine({ term, description }: Entry): string {
  return description ? `${term}: ${description}` : term;
}

/** The fullest form of the entries that fits: whole, ever shorter, or only their names. */
function overview(manual: Manual, head: string[]): string[] {
  const entries = entriesOf(manual);
  const start = [...head, manual.synopsis.slice(0, LONGEST_SYNOPSIS), manual.description].filter(Boolean);
  const shortened = "[Shortened. Use search to read an entry whole.]";
  const within = (length: number): string[] =>
    entries.map((entry) => {
      const text = brief(entry.description);
      return entryLine({ ...entry, description: text.length > length ? `${text.slice(0, length)}…` : text });
    });
  const forms = [
    [...start, ...entries.map(entryLine)],
    ...DESCRIPTION_LENGTHS.map((length) => [...start, shortened, ...within(length)]),
  ];
  const fitting = forms.find((lines) => firstPage(lines).length === lines.length);
  return fitting ?? [...start, shortened, ...entries.map(({ term }) => term)];
}

/** Entries with that name come first, then those that hold the text, then the options nearest in wording. */
async function matching(manual: Manual, search: string): Promise<Entry[]> {
  const entries = entriesOf(manual);
  const words = search.split(/[\s,]+/).map((word) => word.replace(/=.*/, ""));
  const names = words.length === 1 ? words : words.filter((word) => word.startsWith("-"));
  const named = entries.filter(({ term }) => term.split(/[\s,=[|]+/).some((name) => names.includes(name)));
  const options = manual.options.filter((option) => option.names.some((name) => names.includes(name)));
  if (words.every((word) => word.startsWith("-"))) return [...new Set([...options, ...named])];
  const { bestOptions } = await import("../manuals/questions/matching-options.ts");
  const holding = entries.filter((entry) => entryLine(entry).toLowerCase().includes(search.toLowerCase()));
  const near = bestOptions(manual, words).flatMap(({ term }) => entries.find((entry) => entry.term === term) ?? []);
  return [...new Set([...options, ...named, ...holding, ...near])];
}

async function readManual(command: string, search: string, machine: Machine): Promise<string> {
  const manual = await manualFor(command, machine);
  const head = [`${citation(manual)}: ${manual.summary}`];
  if (manual.source.kind === "spec") head.push("[Not a manual page, so the installed version may differ.]");
  if (!search) return fitted(overview(manual, head), "Use search to find an entry.");
  const found = (await matching(manual, search.slice(0, LONGEST_SEARCH))).map(entryLine);
  if (found.length === 0) found.push("No entry of this manual matches. Leave search out to see them all.");
  // With the heading joined to it, a very long first entry is cut instead of left out.
  return fitted([[...head, found[0]].join("\n"), ...found.slice(1)], "Use a narrower search.");
}

async function examplesFor(question: string, machine: Machine): Promise<string> {
  const { findExamples } = await import("../manuals/howto/examples.ts");
  const examples = (await findExamples(question, machine)).map(({ command, description, source, reasons, notes }) => {
    const risk = reasons.length > 0 ? [`High risk: ${reasons.join("; ")}.`] : [];
    return `${[`${description} (${source}).`, ...risk, ...notes].join(" ")}\n${command}`;
  });
  return (
    examples.join("\n\n") || 'No example fits. Ask for one task in a few words, as in "how do I extract a tar file".'
  );
}

export function manualTools(machine: Machine): Tool[] {
  return [
    lookupTool(
      {
        name: "read_manual",
        description: "Read a command's options in this machine's manual.",
        inputSchema: {
          type: "object",
          properties: {
            command: { type: "string", description: "Such as tar, or git commit" },
            search: { type: "string", description: "An option or a few words, to get only the entries that match" },
          },
          required: ["command"],
          additionalProperties: false,
        },
      },
      "command",
      (command, search) => readManual(command, search, machine),
    ),
    lookupTool(
      {
        name: "find_examples",
        description: "Find example commands for a task, in the form for this machine.",
        inputSchema: {
          type: "object",
          properties: { question: { type: "string", description: "Such as: how do I find large files" } },
          required: ["question"],
          additionalProperties: false,
        },
      },
      "question",
      (question) => examplesFor(question, machine),
    ),
  ];
}
