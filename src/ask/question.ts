import { openContext, type Session, withProviders } from "../context.ts";
import { gatherInput } from "../input/gather.ts";
import { HOW_TO_ADD_A_MODEL, selectModel } from "../providers/select.ts";
import { YoError } from "../system/errors.ts";
import type { Host } from "../system/host.ts";
import { AnswerView } from "../terminal/answer-view.ts";
import type { Reporter } from "../terminal/reporter.ts";
import type { Recalled } from "./last-command.ts";
import type { AskOptions } from "./options.ts";
import { composePrompt, type Prompt } from "./prompt.ts";
import { recallIfMeant, recallOnRequest } from "./recall.ts";
import { answerFields, copyResult, reportDryRun, reportEnding } from "./report.ts";
import { builtInRole } from "./roles.ts";
import type { Schema } from "./schema.ts";
import { openThread, type Thread } from "./thread.ts";
import { takeTurn } from "./turn.ts";

interface Question {
  thread: Thread;
  prompt: Prompt;
  schema?: Schema;
  /** Whether the manuals may answer when no model can. */
  suitsManuals: boolean;
  /** The last command, if it is attached. */
  recalled?: Recalled;
}

async function askModel(question: Question, options: AskOptions, session: Session): Promise<void> {
  const { host, reporter, config, call } = session;
  const { thread, prompt, schema } = question;
  const selection = await selectModel(config, options, call);
  if (!selection) {
    if (!question.suitsManuals) throw new YoError("no_model", "No model is set up.", HOW_TO_ADD_A_MODEL);
    const { answerWithoutModel } = await import("./offline.ts");
    return answerWithoutModel(prompt.searched, options, session, question.recalled);
  }
  const draft = { selection, thread, prompt, schema };
  if (options["dry-run"]) return reportDryRun(draft, options, session);

  const yieldsCode = !schema && !options.raw && Boolean(builtInRole(options.role)?.yieldsCode);
  // These cannot be shown until the whole answer is known.
  const isHeld = Boolean(schema) || (yieldsCode && !host.stdout.isTerminal);
  const view = new AnswerView(host, reporter, { showsText: !isHeld, raw: options.raw || Boolean(schema) });
  const answer = await takeTurn({ ...draft, view }, options, session);

  const { code, leftOut = 0 } = yieldsCode ? (await import("./code-block.ts")).mainCode(answer.text) : {};
  if (isHeld) await view.whole(code ?? answer.text);
  reporter.result({ ...answerFields(answer, selection), code }, "");
  if (isHeld && leftOut > 0)
    reporter.notice("The answer had several blocks, and this is the longest. --raw gives all.");
  reportEnding(answer, selection, options, session);
  if (options.copy) await copyResult(code ?? answer.text, session);
}

function isUnreachable(error: unknown): error is YoError {
  return error instanceof YoError && (error.code === "network" || error.code === "timeout") && !error.partialText;
}

function nothingToSend(role: string | undefined): YoError {
  return builtInRole(role)
    ? new YoError("usage", `yo ${role} was given nothing to work on.`, `Add words or a file, or pipe text in.`)
    : new YoError("usage", "There is no question.", "Type one, such as: yo what is ls -la");
}

/** One question from start to end: gather the input, choose a model, stream the answer. */
export async function answerQuestion(
  words: string,
  options: AskOptions & { to?: string },
  host: Host,
  reporter: Reporter,
): Promise<void> {
  const context = await openContext(host, reporter, options);
  const thread = await openThread(options, context);
  const schema =
    options.schema === undefined ? undefined : await (await import("./schema.ts")).loadSchema(options.schema);
  const requested = await recallOnRequest(options, context);
  const sources = {
    files: options.file,
    stdin: !options["no-stdin"],
    hasQuestion: options.last || words.trim() !== "",
  };
  if (options.file.length > 0 || (sources.stdin && host.stdin.kind() === "pipe")) {
    (await import("./connect-early.ts")).connectEarly(options, context);
  }
  const input = await gatherInput(sources, context.host, reporter);
  const recalled = requested ?? (input.length === 0 ? await recallIfMeant(words, options, context) : undefined);
  const isWordless = requested && !words.trim() && !options.role && input.length === 0;
  const prompt = composePrompt(
    isWordless ? "What happened here?" : words,
    recalled ? [...input, recalled.attachment] : input,
  );
  if (!prompt) throw nothingToSend(options.role);
  const suitsManuals = !(options["no-manuals"] || options["dry-run"] || options.role || schema);

  await withProviders(context, async (session) => {
    try {
      await askModel({ thread, prompt, schema, suitsManuals, recalled }, options, session);
    } catch (error) {
      if (suitsManuals && isUnreachable(error)) {
        const { addManualAnswer } = await import("./offline.ts");
        await addManualAnswer(error, prompt.searched, options, session, recalled);
      }
      throw error;
    }
  });
}
