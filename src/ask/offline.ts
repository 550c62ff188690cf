import { answerFromManuals } from "../manuals/questions/answer.ts";
import { HOW_TO_ADD_A_MODEL } from "../providers/select.ts";
import { YoError } from "../system/errors.ts";
import { AnswerView } from "../terminal/answer-view.ts";
import { sanitize } from "../terminal/sanitize.ts";
import type { AskOptions } from "./options.ts";
import { copyResult } from "./report.ts";
import type { Session } from "./session.ts";

function show(text: string, { raw }: AskOptions, { host, reporter }: Session): Promise<void> {
  return new AnswerView(host, reporter, { showsText: true, raw }).whole(sanitize(text));
}

/** Answers when no model is set up. */
export async function answerWithoutModel(question: string, options: AskOptions, session: Session): Promise<void> {
  const { host, reporter } = session;
  const answer = await answerFromManuals(question, host);
  if (!answer) {
    throw new YoError("no_model", "No model is set up, and the manuals cannot answer this.", HOW_TO_ADD_A_MODEL);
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
): Promise<void> {
  const answer = await answerFromManuals(question, session.host);
  if (!answer) return;
  failure.partialText = `The model could not be reached. This is from the manuals:\n\n${answer.text}`;
  await show(failure.partialText, options, session);
}
