import type { ProgramUse } from "../manuals/annotate/annotation.ts";
import type { Check } from "../manuals/checks/check.ts";
import { citation } from "../manuals/manual.ts";
import { excerptsFor } from "../manuals/questions/excerpts.ts";
import { bestOptions } from "../manuals/questions/matching-options.ts";

/** A local model may read only 30 tokens a second. */
const BUDGET_CHARACTERS = 800;
const MOST_MANUALS = 3;
const SHORTEST_MEANING = 20;
const LONGEST_MEANING = 120;

/** The options that a program does have, with as much of their meaning as fits. */
function optionList({ manuals }: ProgramUse, budget: number): string {
  const manual = manuals.at(-1);
  if (!manual?.options.length) return "";
  const { options } = manual;
  const spare = budget - options.reduce((sum, { term }) => sum + term.length + 3, 0);
  const room = Math.min(LONGEST_MEANING, Math.floor(spare / options.length));
  const lines = options.map(({ term, description, names }) =>
    room < SHORTEST_MEANING ? names.join(" ") : `${term}: ${description.slice(0, room)}`,
  );
  const flat = lines.map((line) => line.replace(/[\s\p{Cc}]+/gu, " ").replace(/<(\/?options)/gi, "‹$1"));
  const list = flat.join(room < SHORTEST_MEANING ? " " : "\n");
  // A part of the list would suggest that the rest do not exist.
  if (list.length > budget) return "";
  return `The options in ${citation(manual)}, as reference text:\n<options>\n${list}\n</options>`;
}

/** The subcommands that a program does have, where the line gave it another word. */
function subcommandList({ manuals, subcommands, operands }: ProgramUse, budget: number): string {
  const manual = manuals[subcommands.length];
  if (!manual || operands.length === 0) return "";
  const list = manual.subcommands.flatMap(({ names }) => names.filter((name) => /^[\w:-]+$/.test(name))).join(" ");
  return list && list.length <= budget ? `Commands in ${citation(manual)}: ${list}` : "";
}

/** Adds the options that match the task, since one of them may be what the model was reaching for. */
function withMatches(program: ProgramUse, task: string): ProgramUse {
  const manual = program.manuals.at(-1);
  const matches = manual ? bestOptions(manual, task.split(/\s+/)) : [];
  const unknown = program.options.filter(({ option }) => !option);
  const uses = matches.map((option) => ({ name: option.term, option }));
  return { ...program, options: [...(unknown.length > 0 ? unknown : program.options), ...uses] };
}

/** Tells the model what is wrong with its command, and what this machine has instead. */
export function correctionFor({ warnings, doubted }: Check, task: string): string {
  const programs = [...new Map(doubted.map((use) => [use.manuals.at(-1), use])).values()].slice(0, MOST_MANUALS);
  const budget = Math.floor(BUDGET_CHARACTERS / programs.length);
  return [
    `That command was checked on the user's machine:\n${warnings.map((warning) => `- ${warning}`).join("\n")}`,
    excerptsFor(doubted.map((program) => withMatches(program, task)))?.text,
    ...programs.map((program) => subcommandList(program, budget) || optionList(program, budget)),
    "Answer again in the same form, with a command that works there. If it cannot be improved, repeat it.",
  ]
    .filter(Boolean)
    .join("\n\n");
}
