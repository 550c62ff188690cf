import type { Context } from "../context.ts";
import { answerFromManuals } from "../manuals/questions/answer.ts";
import { HOW_TO_ADD_A_MODEL, NoModel } from "../providers/select.ts";
import { YoError } from "../system/errors.ts";
import { AnswerView } from "../terminal/answer-view.ts";
import { sanitize } from "../terminal/sanitize.ts";
import type { Recalled } from "./last-command.ts";
import type { AskOptions } from "./options.ts";
import { copyResult } from "./report.ts";

function show(text: string, { isRaw }: AskOptions, { host, reporter }: Context): Promise<void> {
  return new AnswerView(host, reporter, { showsText: true, raw: isRaw }).whole(sanitize(text));
}

/** A mistyped word in the last command is the answer to a question about that command. */
async function localAnswer(
  question: string,
  { host }: Context,
  recalled: Recalled | undefined,
): ReturnType<typeof answerFromManuals> {
  if (!recalled?.mended) return answerFromManuals(question, host);
  const { diagnosis, command } = recalled.mended;
  return { text: `${diagnosis} \`yo fix\` offers to run this:\n\n${command.replace(/^/gm, "    ")}`, sources: [] };
}

/** Answers from the manuals. With no model set up that is a success; a model that is out of reach stays a failure. */
export async function answerOffline(
  failure: YoError,
  question: string,
  options: AskOptions,
  context: Context,
  recalled?: Recalled,
): Promise<void> {
  const { reporter } = context;
  const answer = await localAnswer(question, context, recalled);
  if (!(failure instanceof NoModel)) {
    if (!answer) throw failure;
    const text = `The model could not be reached. This is from the manuals:\n\n${answer.text}`;
    await show(text, options, context);
    throw failure.withText(text);
  }
  if (!answer) {
    const lack = recalled ? "yo found no mistyped word in the last command" : "the manuals cannot answer this";
    throw new YoError("no_model", `No model is set up, and ${lack}.`, HOW_TO_ADD_A_MODEL);
  }
  const { text, sources } = answer;
  await show(text, options, context);
  reporter.result(
    { text, provider: "manuals", model: null, finish: "stop", usage: null, conversation: null, sources },
    "",
  );
  reporter.notice(`Answered from this machine's manuals. ${HOW_TO_ADD_A_MODEL}`);
  if (options.copies) await copyResult(text, context);
}
