// `yo cmd` with no model: the user picks one of the cookbook's examples.
import type { AskOptions } from "../ask/options.ts";
import type { Context } from "../context.ts";
import { type Example, findExamples } from "../manuals/howto/examples.ts";
import { HOW_TO_ADD_A_MODEL, NoModel } from "../providers/select.ts";
import { interrupted, YoError } from "../system/errors.ts";
import { openKeyboard } from "../terminal/keyboard/controlling-terminal.ts";
import { wrap } from "../terminal/wrap.ts";
import { pressed } from "./menu.ts";
import { offerCommand } from "./offer.ts";
import { proposalOf } from "./proposal.ts";

const INDENT = "    ";

function listView(examples: readonly Example[], width: number, { reporter }: Context): string {
  const { paint } = reporter;
  const below = (text: string): string => wrap(text, width - INDENT.length).replace(/^/gm, INDENT);
  const entries = examples.map(({ command, description, source, reasons, notes }, at) =>
    [
      `[${paint("bold", String(at + 1))}] ${paint("bold", reporter.clean(command))}`,
      below(reporter.clean(`${description} (${source})`)),
      ...(reasons.length > 0 ? [below(`${paint("red", "High risk:")} ${reporter.clean(reasons.join("; "))}.`)] : []),
      ...notes.map((note) => below(`${paint("yellow", "Note:")} ${reporter.clean(note)}`)),
    ].join("\n"),
  );
  const help = wrap("No model is set up, so these are examples. Press a number to pick one, or q to cancel.", width);
  return `${entries.join("\n")}\n\n${help}\n`;
}

/** Returns the exit code. Throws where nobody can pick, because a search result must never reach `| sh`. */
export async function pickExample(task: string, options: AskOptions, context: Context): Promise<number> {
  const { host, reporter } = context;
  // The shell's key captures the output, and puts it on the prompt without running it.
  const isForPrompt = host.env.YO_PICK === "1";
  if (!(host.stdout.isTerminal || isForPrompt) || reporter.json || options.isRaw) throw new NoModel();
  const examples = await findExamples(task, host);
  if (examples.length === 0) {
    throw new YoError("no_model", "No model is set up, and no example fits this.", HOW_TO_ADD_A_MODEL);
  }
  const { keyboard } = openKeyboard(host);
  if (!keyboard) throw new NoModel();
  let example: Example | undefined;
  try {
    await keyboard.discard();
    keyboard.screen.write(listView(examples, keyboard.screen.columns(), context));
    const key = await pressed(keyboard, [...examples.map((_, at) => String(at + 1)), "q"]);
    example = examples[Number(key) - 1];
    keyboard.screen.write("\n");
  } finally {
    keyboard.close();
  }
  if (!example) {
    reporter.notice("Nothing was run.");
    return interrupted().exitCode;
  }
  if (isForPrompt) {
    reporter.result({}, example.command);
    return 0;
  }
  const proposal = await proposalOf(example.command, "Any names in it are examples. Press e to put in your own.", host);
  const { risk, reasons } = example;
  const check = proposal.check.risk === "high" ? proposal.check : { ...proposal.check, risk, reasons };
  return offerCommand({ ...proposal, check }, options, context);
}
