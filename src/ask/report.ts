// Shows an answer: while it arrives, and once it has ended.
import type { Context } from "../context.ts";
import { formatCost } from "../providers/cost.ts";
import { CUT_BY_EITHER } from "../providers/wire/cut.ts";
import { YoError } from "../system/errors.ts";
import type { AnswerView } from "../terminal/answer-view.ts";
import { sanitize } from "../terminal/sanitize.ts";
import type { Answer, Listener } from "./answer.ts";
import type { AskOptions } from "./options.ts";

/** Draws the events of an exchange in a view. */
export function showIn(view: AnswerView, { showsReasoning }: AskOptions, { reporter }: Context): Listener {
  return async (event) => {
    if (event.type === "start") return view.wait();
    if (event.type === "text") return view.text(event.text);
    if (event.type === "reasoning") return showsReasoning ? view.reasoning(event.text) : view.thinking();
    const { reasoning = "", tag } = event.lateReasoning ?? {};
    if (showsReasoning && !view.showsText) view.reasoning(reasoning);
    await view.end();
    // Text that has streamed out cannot be taken back, so a notice says what it was.
    if (view.showsText && reasoning.trim()) {
      reporter.notice(`The text before ${tag} was the model's reasoning, and is not kept.`);
    }
  };
}

/** The `--json` fields of every command that calls a model. */
export function answerFields({ text, provider, model, finish, usage, cached, conversation }: Answer): object {
  const used = usage && { input: usage.input, output: usage.output, cost: usage.cost ?? null };
  return { text, provider, model, finish, usage: used, conversation: conversation ?? null, cached };
}

/** What follows an answer, on standard error. */
export function reportEnding(
  { provider, model, finish, usage, cut = CUT_BY_EITHER }: Answer,
  { showsUsage }: AskOptions,
  { host, reporter }: Context,
): void {
  if (finish === "length") reporter.notice(`The answer was cut by ${cut.by}. ${cut.hint}`);
  if (!showsUsage) return;
  const counts = usage
    ? `${usage.input} tokens in, ${usage.output} out, ${formatCost(usage.cost)}`
    : "no token counts were sent";
  host.stderr.write(sanitize(`${provider} ${model}: ${counts}\n`));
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
