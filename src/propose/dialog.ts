import { copyResult } from "../ask/report.ts";
import type { Context } from "../ask/session.ts";
import { runInShell } from "../shell/run.ts";
import { interrupted, messageOf, YoError } from "../system/errors.ts";
import { Keyboard } from "../terminal/keyboard/keyboard.ts";
import { editLine, type LineRequest } from "../terminal/keyboard/line-editor.ts";
import { handOff } from "./hand-off.ts";
import { type Choice, choose } from "./menu.ts";
import { type Proposal, proposalOf } from "./proposal.ts";
import { proposalView } from "./view.ts";

interface Decision {
  choice: "run" | "prompt" | "copy" | "cancel";
  command: string;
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

/** Shows a command until the user has settled what to do with it. `noteOn` may add a line to its warnings. */
export async function decide(
  first: Proposal,
  keyboard: Keyboard,
  context: Context,
  { hasPrompt, noteOn }: { hasPrompt: boolean; noteOn?(command: string): string | undefined },
): Promise<Decision> {
  const { screen } = keyboard;
  const output = context.host.stdout.isTerminal ? context.host.stdout : screen;
  let showsParts = false;
  for (let proposal = first; ; output.write("\n")) {
    const { command, check, revise } = proposal;
    const view = proposalView(proposal, { showsParts, note: noteOn?.(command) }, context);
    await keyboard.discard();
    output.write(`${view}\n\n`);
    const leftOut: Choice[] = [];
    if (!hasPrompt) leftOut.push("prompt");
    if (!revise) leftOut.push("revise");
    if (check.annotation.parts.length === 0) leftOut.push("explain");
    const choice = await choose(keyboard, leftOut, context.reporter.paint);
    showsParts = choice === "explain";
    if (choice === "edit") proposal = (await edited(proposal, keyboard, context)) ?? proposal;
    else if (choice === "revise") proposal = (await revised(proposal, keyboard, context)) ?? proposal;
    else if (choice === "run" && check.risk === "high" && !(await isConfirmed(keyboard)))
      return { choice: "cancel", command };
    else if (choice !== "explain") return { choice, command };
  }
}

/** False, after a notice, when the shell's file cannot be written. */
function isHandedOff(path: string, { choice, command }: Decision, { reporter }: Context): boolean {
  try {
    handOff(path, choice === "run" ? "run" : "edit", command);
    return true;
  } catch (error) {
    const instead = choice === "run" ? "It runs in a new shell, so a cd or export will not last." : "Nothing was run.";
    reporter.warn(`Could not pass the command to your shell: ${messageOf(error)}. ${instead}`);
    return false;
  }
}

/** Shows a command and does what the user chooses. Returns the exit code, or undefined where no key can be read. */
export async function holdDialog(proposal: Proposal, context: Context): Promise<number | undefined> {
  const { host, reporter } = context;
  const terminal =
    host.stdin.kind() === "terminal"
      ? undefined
      : (await import("../terminal/keyboard/controlling-terminal.ts")).openControllingTerminal(host);
  const keyboard = Keyboard.open(host, terminal?.keys);
  if (!keyboard) return undefined;
  const path = host.env.YO_HANDOFF;
  const decision = await decide(proposal, keyboard, context, { hasPrompt: Boolean(path) }).finally(() =>
    keyboard.close(),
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
  return choice === "run" ? runInShell(command, host, terminal?.descriptor) : 1;
}
