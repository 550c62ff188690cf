import type { Context, Session } from "../context.ts";
import { connect } from "../providers/connect.ts";
import { formatCost } from "../providers/cost.ts";
import type { Selection } from "../providers/select.ts";
import { CUT_BY_EITHER } from "../providers/wire/cut.ts";
import { YoError } from "../system/errors.ts";
import { sanitize } from "../terminal/sanitize.ts";
import type { Answer } from "./exchange.ts";
import type { AskOptions } from "./options.ts";
import { buildRequest, type Draft } from "./request.ts";
import { sendable } from "./thread.ts";

/** The `--json` fields of every command that calls a model. */
export function answerFields(
  { text, finish, usage, cached, conversation }: Answer,
  { entry, model }: Selection,
): object {
  const used = usage && { input: usage.input, output: usage.output, cost: usage.cost ?? null };
  return { text, provider: entry.name, model, finish, usage: used, conversation: conversation ?? null, cached };
}

/** What follows an answer, on standard error. */
export function reportEnding(
  { finish, usage, cut = CUT_BY_EITHER }: Answer,
  { entry, model }: Selection,
  options: AskOptions,
  { host, reporter }: Context,
): void {
  if (finish === "length") reporter.notice(`The answer was cut by ${cut.by}. ${cut.hint}`);
  if (!options.usage) return;
  const counts = usage
    ? `${usage.input} tokens in, ${usage.output} out, ${formatCost(usage.cost)}`
    : "no token counts were sent";
  host.stderr.write(sanitize(`${entry.name} ${model}: ${counts}\n`));
}

/** The answer is already shown, so a clipboard that fails is only a warning. */
export async function copyResult(text: string, { host, reporter }: Context): Promise<void> {
  const { copyToClipboard } = await import("../terminal/clipboard.ts");
  try {
    reporter.notice(`Copied ${await copyToClipboard(sanitize(text).trimEnd(), host)}.`);
  } catch (error) {
    if (!(error instanceof YoError)) throw error;
    reporter.warn(`${error.message} ${error.hint}`);
  }
}

export async function reportDryRun(draft: Draft, options: AskOptions, session: Session): Promise<void> {
  const whole = await buildRequest(draft, options, session);
  const request = { ...whole, messages: sendable(whole.messages) };
  const { previewRequest } = await import("../providers/preview.ts");
  const { fields, text } = await previewRequest(await connect(draft.selection.entry, session.call), request);
  session.reporter.result(fields, text);
}
