import { copyResult } from "../ask/report.ts";
import type { Context } from "../ask/session.ts";
import { runInShell } from "../shell/run.ts";
import { interrupted, YoError } from "../system/errors.ts";
import { Keyboard } from "../terminal/keyboard/keyboard.ts";
import { editLine, type LineRequest } from "../terminal/keyboard/line-editor.ts";
import { choose } from "./menu.ts";
import { type Proposal, proposalOf } from "./proposal.ts";
import { proposalView } from "./view.ts";

interface Decision {
  choice: "run" | "copy" | "cancel";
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

async function decide(first: Proposal, keyboard: Keyboard, context: Context): Promise<Decision> {
  const { host, reporter } = context;
  for (let proposal = first; ; host.stdout.write("\n")) {
    const view = proposalView(proposal, context);
    await keyboard.discard();
    host.stdout.write(`${view}\n\n`);
    const { command, check, revise } = proposal;
    const choice = await choose(keyboard, revise !== undefined, reporter.paint);
    if (choice === "edit") proposal = (await edited(proposal, keyboard, context)) ?? proposal;
    else if (choice === "revise") proposal = (await revised(proposal, keyboard, context)) ?? proposal;
    else if (choice === "run" && check.risk === "high" && !(await isConfirmed(keyboard)))
      return { choice: "cancel", command };
    else return { choice, command };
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
  const { choice, command } = await decide(proposal, keyboard, context).finally(() => keyboard.close());
  if (choice === "run") return runInShell(command, host, terminal?.descriptor);
  if (choice === "copy") {
    await copyResult(command, context);
    return 0;
  }
  reporter.notice("Nothing was run.");
  return interrupted().exitCode;
}
