// Shows an answer: while it arrives, and once it has ended.

import type { Context } from "../context.ts";
import { type Message, resultsWithInputs } from "../message.ts";
import { formatCost } from "../providers/cost.ts";
import { CUT_BY_EITHER } from "../providers/wire/cut.ts";
import { YoError } from "../system/errors.ts";
import { parseJson } from "../system/json.ts";
import type { AnswerView } from "../terminal/answer-view.ts";
import { sanitize } from "../terminal/sanitize.ts";
import type { Answer, Listener } from "./answer.ts";
import type { AskOptions } from "./options.ts";

const LONGEST_STEP = 200;

/** Keeps both ends of a long line, since the last words say whether the call ran. */
function stepLine(text: string): string {
  const line = sanitize(text).replace(/\s+/g, " ");
  const half = LONGEST_STEP / 2;
  return (line.length > LONGEST_STEP ? `${line.slice(0, half)}…${line.slice(-half)}` : line).toWellFormed();
}

function stepFields(steps: readonly Message[]): object[] {
  return resultsWithInputs(steps).map(({ name, input, approved, text }) => ({
    tool: name,
    input: parseJson(input) ?? input,
    approved,
    output: text,
  }));
}

/** Draws the events of an exchange in a view. */
export function showIn(view: AnswerView, { showsReasoning, tools }: AskOptions, { host, reporter }: Context): Listener {
  // Words that lead up to a tool call are no part of the answer, and only their end tells. So a pipe has to wait.
  const holdsText = tools !== undefined && view.showsText && !host.stdout.isTerminal;
  let held = "";
  return async (event) => {
    if (event.type === "start") return view.wait();
    if (event.type === "reasoning") return showsReasoning ? view.reasoning(event.text) : view.thinking();
    if (event.type === "step") return reporter.notice(stepLine(event.line));
    if (event.type === "text") {
      if (!holdsText) return view.text(event.text);
      held += event.text;
      return;
    }
    const text = held;
    held = "";
    if (!event.callsTools) await view.text(text);
    else if (text.trim()) reporter.notice(text.trim());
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
export function answerFields({ text, provider, model, finish, usage, cached, conversation, steps }: Answer): object {
  const used = usage && { input: usage.input, output: usage.output, cost: usage.cost ?? null };
  return {
    text,
    provider,
    model,
    finish,
    usage: used,
    conversation: conversation ?? null,
    cached,
    steps: steps && stepFields(steps),
  };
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
