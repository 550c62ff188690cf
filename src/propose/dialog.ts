import { copyResult } from "../ask/report.ts";
import type { Context } from "../context.ts";
import { shellChangeIn } from "../shell/lasting.ts";
import { runInShell } from "../shell/run.ts";
import { writeFileAtomic } from "../system/atomic-file.ts";
import { interrupted, messageOf, YoError } from "../system/errors.ts";
import { openKeyboard } from "../terminal/keyboard/controlling-terminal.ts";
import type { Keyboard } from "../terminal/keyboard/keyboard.ts";
import { editLine, type LineRequest } from "../terminal/keyboard/line-editor.ts";
import { type Choice, choose } from "./menu.ts";
import { type Proposal, proposalOf } from "./proposal.ts";
import { proposalView } from "./view.ts";

interface Decision {
  choice: "run" | "prompt" | "copy" | "cancel";
  command: string;
}

interface Manner {
  /** Whether the model's words are a diagnosis, to be read first. Other words wait behind a key. */
  diagnoses?: boolean;
  /** Whether a shell will take a command to leave on its prompt. */
  hasPrompt?: boolean;
  /** May add a line to the warnings. */
  noteOn?(command: string): string | undefined;
}

/** Empty when the user backs out. */
async function askLine(keyboard: Keyboard, request: LineRequest): Promise<string> {
  const { outcome, text } = await editLine(keyboard, request);
  return outcome === "entered" ? text.trim() : "";
}

async function isConfirmed(keyboard: Keyboard): Promise<boolean> {
  return (await askLine(keyboard, { prompt: "Type yes to run it: ", ignoresPastes: true })).toLowerCase() === "yes";
}

async function edited(proposal: Proposal, keyboard: Keyboard, { host }: Context): Promise<Proposal | undefined> {
  const text = await askLine(keyboard, { prompt: "Edit: ", initial: proposal.command });
  return text ? { ...(await proposalOf(text, "", host)), revise: proposal.revise } : undefined;
}

/** A request that fails leaves the user with the command that they had. */
async function revised(proposal: Proposal, keyboard: Keyboard, { reporter }: Context): Promise<Proposal | undefined> {
  const wish = await askLine(keyboard, { prompt: "Change: ", isProse: true });
  if (!wish) return undefined;
  try {
    return await keyboard.lend(async () => proposal.revise?.(wish, proposal.command));
  } catch (error) {
    if (!(error instanceof YoError)) throw error;
    reporter.failure(error);
    return undefined;
  }
}

/** Shows a command until the user has settled what to do with it. */
export async function decide(
  first: Proposal,
  keyboard: Keyboard,
  context: Context,
  { diagnoses, hasPrompt, noteOn }: Manner,
): Promise<Decision> {
  const { screen } = keyboard;
  const output = context.host.stdout.isTerminal ? context.host.stdout : screen;
  let showsParts = false;
  for (let proposal = first; ; output.write("\n")) {
    const { command, check, revise } = proposal;
    const showsProse = diagnoses ? !showsParts : showsParts;
    const view = proposalView(proposal, { showsProse, showsParts, note: noteOn?.(command) }, context);
    await keyboard.discard();
    output.write(`${view}\n\n`);
    const leftOut: Choice[] = [];
    if (!hasPrompt) leftOut.push("prompt");
    if (!revise) leftOut.push("revise");
    if (check.annotation.parts.length === 0 && (diagnoses || !proposal.prose)) leftOut.push("explain");
    const choice = await choose(keyboard, leftOut, context.reporter.paint);
    showsParts = choice === "explain";
    if (choice === "edit") proposal = (await edited(proposal, keyboard, context)) ?? proposal;
    else if (choice === "revise") proposal = (await revised(proposal, keyboard, context)) ?? proposal;
    else if (choice === "run" && check.risk === "high" && !(await isConfirmed(keyboard)))
      return { choice: "cancel", command };
    else if (choice !== "explain") return { choice, command };
  }
}

function lastingNote(command: string, { host }: Context): string | undefined {
  const change = shellChangeIn(command);
  const remedy = host.env.YO_SHELL
    ? "Copy it, or call plain yo in a new terminal."
    : "To run commands in your own shell, add the integration with: yo setup";
  return change && `This runs in a new shell, so the effect of "${change}" will not last. ${remedy}`;
}

/** Writes the file that the function of `yo init` reads once yo has ended. False, after a warning, if it cannot. */
function isHandedOff(path: string, { choice, command }: Decision, { reporter }: Context): boolean {
  try {
    // Half a command can do far more than the whole.
    writeFileAtomic(path, `${choice === "run" ? "run" : "edit"}\n${command}\n`, 0o600);
    return true;
  } catch (error) {
    const instead = choice === "run" ? "It runs in a new shell, so a cd or export will not last." : "Nothing was run.";
    reporter.warn(`The command cannot go to your shell. ${messageOf(error)} ${instead}`);
    return false;
  }
}

/** Shows a command and does what the user chooses. Returns the exit code, or undefined where no key can be read. */
export async function holdDialog(
  proposal: Proposal,
  context: Context,
  diagnoses: boolean,
): Promise<number | undefined> {
  const { host, reporter } = context;
  const { keyboard, descriptor } = openKeyboard(host);
  if (!keyboard) return undefined;
  const path = host.env.YO_HANDOFF;
  const noteOn = path ? undefined : (command: string): string | undefined => lastingNote(command, context);
  const decision = await decide(proposal, keyboard, context, { diagnoses, hasPrompt: Boolean(path), noteOn }).finally(
    () => keyboard.close(),
  );
  const { choice, command } = decision;
  if (choice === "copy") {
    await copyResult(command, context);
    return 0;
  }
  if (choice === "cancel") {
    reporter.notice("Nothing was run.");
    return interrupted().exitCode;
  }
  if (path && isHandedOff(path, decision, context)) return 0;
  return choice === "run" ? runInShell(command, host, { stdin: descriptor }) : 1;
}
