import type { Context } from "../context.ts";
import type { Example } from "../manuals/howto/examples.ts";
import { answerFromManuals } from "../manuals/questions/answer.ts";
import { HOW_TO_ADD_A_MODEL, NoModel } from "../providers/select.ts";
import { YoError } from "../system/errors.ts";
import type { Machine } from "../system/paths.ts";
import { AnswerView } from "../terminal/answer-view.ts";
import { sanitize } from "../terminal/sanitize.ts";
import type { Recalled } from "./last-command.ts";
import type { AskOptions } from "./options.ts";
import { copyResult } from "./report.ts";

function show(text: string, { isRaw }: AskOptions, { host, reporter }: Context): Promise<void> {
  return new AnswerView(host, reporter, { showsText: true, raw: isRaw }).whole(sanitize(text));
}

interface LocalAnswer {
  text: string;
  sources: string[];
  examples?: Example[];
}

/** What was asked. `hasInput` says that the words are about a file or piped text, which no example has read. */
interface Asked {
  question: string;
  hasInput: boolean;
  recalled?: Recalled;
}

function exampleText({ command, description, source, reasons, notes }: Example): string {
  const risk = reasons.length > 0 ? [`High risk: ${reasons.join("; ")}.`] : [];
  const line = [`${description} (${source}).`, ...risk, ...notes].join(" ");
  return `${line}\n\n${command.replace(/^/gm, "    ")}\n`;
}

async function answerWithExamples(question: string, host: Machine): Promise<LocalAnswer | undefined> {
  const examples = await (await import("../manuals/howto/examples.ts")).findExamples(question, host);
  const sources = [...new Set(examples.map(({ source }) => source))];
  return examples.length > 0 ? { text: examples.map(exampleText).join("\n"), sources, examples } : undefined;
}

/** A correction of the last command is the answer to a question about that command. */
async function localAnswer(
  { question, hasInput, recalled }: Asked,
  { host }: Context,
): Promise<LocalAnswer | undefined> {
  if (!recalled?.mended) {
    return (await answerFromManuals(question, host)) ?? (hasInput ? undefined : answerWithExamples(question, host));
  }
  const { diagnosis, command } = recalled.mended;
  return { text: `${diagnosis} \`yo fix\` offers to run this:\n\n${command.replace(/^/gm, "    ")}`, sources: [] };
}

/** Answers from the manuals. With no model set up that is a success; a model that is out of reach stays a failure. */
export async function answerOffline(
  failure: YoError,
  asked: Asked,
  options: AskOptions,
  context: Context,
): Promise<void> {
  const { reporter } = context;
  const answer = await localAnswer(asked, context);
  if (!(failure instanceof NoModel)) {
    if (!answer) throw failure;
    const text = `The model could not be reached. This is from the manuals:\n\n${answer.text}`;
    await show(text, options, context);
    throw failure.withText(text);
  }
  if (!answer) {
    const lack = asked.recalled ? "yo found no correction for the last command" : "the manuals cannot answer this";
    throw new YoError("no_model", `No model is set up, and ${lack}.`, HOW_TO_ADD_A_MODEL);
  }
  const { text, sources, examples } = answer;
  await show(text, options, context);
  reporter.result(
    { text, provider: "manuals", model: null, finish: "stop", usage: null, conversation: null, sources, examples },
    "",
  );
  const origin = examples ? "These are examples, so put in your own names." : "Answered from this machine's manuals.";
  reporter.notice(`${origin} ${HOW_TO_ADD_A_MODEL}`);
  if (options.copies) await copyResult(examples?.[0]?.command ?? text, context);
}
