import type { Session } from "../context.ts";
import { answerFromManuals } from "../manuals/questions/answer.ts";
import { HOW_TO_ADD_A_MODEL } from "../providers/select.ts";
import { YoError } from "../system/errors.ts";
import { AnswerView } from "../terminal/answer-view.ts";
import { sanitize } from "../terminal/sanitize.ts";
import type { Recalled } from "./last-command.ts";
import type { AskOptions } from "./options.ts";
import { copyResult } from "./report.ts";

function show(text: string, { raw }: AskOptions, { host, reporter }: Session): Promise<void> {
  return new AnswerView(host, reporter, { showsText: true, raw }).whole(sanitize(text));
}

/** A mistyped word in the last command is the answer to a question about that command. */
async function localAnswer(
  question: string,
  { host }: Session,
  recalled: Recalled | undefined,
): ReturnType<typeof answerFromManuals> {
  if (!recalled?.mended) return answerFromManuals(question, host);
  const { diagnosis, command } = recalled.mended;
  return { text: `${diagnosis} \`yo fix\` offers to run this:\n\n${command.replace(/^/gm, "    ")}`, sources: [] };
}

/** Answers when no model is set up. */
export async function answerWithoutModel(
  question: string,
  options: AskOptions,
  session: Session,
  recalled?: Recalled,
): Promise<void> {
  const { reporter } = session;
  const answer = await localAnswer(question, session, recalled);
  if (!answer) {
    const lack = recalled ? "yo found no mistyped word in the last command" : "the manuals cannot answer this";
    throw new YoError("no_model", `No model is set up, and ${lack}.`, HOW_TO_ADD_A_MODEL);
  }
  const { text, sources } = answer;
  await show(text, options, session);
  reporter.result(
    { text, provider: "manuals", model: null, finish: "stop", usage: null, conversation: null, sources },
    "",
  );
  reporter.notice(`Answered from this machine's manuals. ${HOW_TO_ADD_A_MODEL}`);
  if (options.copy) await copyResult(text, session);
}

/** Shows what the manuals say, if anything, beside a failure to reach the provider. */
export async function addManualAnswer(
  failure: YoError,
  question: string,
  options: AskOptions,
  session: Session,
  recalled?: Recalled,
): Promise<void> {
  const answer = await localAnswer(question, session, recalled);
  if (!answer) return;
  failure.partialText = `The model could not be reached. This is from the manuals:\n\n${answer.text}`;
  await show(failure.partialText, options, session);
}
