import type { AskOptions } from "../ask/options.ts";
import { copyResult } from "../ask/report.ts";
import type { Context } from "../context.ts";
import { sanitize } from "../terminal/sanitize.ts";
import type { Proposal } from "./proposal.ts";

function print(proposal: Proposal, options: AskOptions, { host, reporter }: Context): void {
  const { command, prose, warnings, text, fields } = proposal;
  const { risk, reasons } = proposal.check;
  const raw = options.isRaw ? text : undefined;
  if (prose && !raw && !reporter.json) reporter.notice(prose);
  reporter.result(
    { ...fields, command, risk, reasons, warnings },
    raw && host.stdout.isTerminal ? sanitize(raw) : (raw ?? command),
  );
  for (const warning of warnings) reporter.warn(warning);
  if (risk === "high") reporter.warn(`High risk: ${reasons.join("; ")}.`);
}

/** Lets the user decide on a terminal, and otherwise only prints the command. Returns the exit code. */
export async function offerCommand(
  proposal: Proposal,
  options: AskOptions,
  context: Context,
  { diagnoses = true } = {},
): Promise<number> {
  const { host, reporter } = context;
  if (options.copies) await copyResult(proposal.command, context);
  if (host.stdout.isTerminal && !reporter.json && !options.isRaw) {
    const code = await (await import("./dialog.ts")).holdDialog(proposal, context, diagnoses);
    if (code !== undefined) return code;
    reporter.notice("Keys cannot be read on this terminal, so the command is only printed.");
  }
  print(proposal, options, context);
  return 0;
}
