import type { Answer } from "../ask/answer.ts";
import { ask } from "../ask/ask.ts";
import type { Conversation } from "../ask/conversation.ts";
import type { AskOptions } from "../ask/options.ts";
import type { Prompt } from "../ask/prompt.ts";
import { answerFields, reportEnding, showIn } from "../ask/report.ts";
import type { Context } from "../context.ts";
import { builtinManual } from "../manuals/builtins/lookup.ts";
import { textMessage } from "../message.ts";
import { addUsage } from "../providers/cost.ts";
import { CUT_BY_EITHER } from "../providers/wire/cut.ts";
import { shellName } from "../shell/user-shell.ts";
import { YoError } from "../system/errors.ts";
import { findProgram } from "../system/find-program.ts";
import type { Machine } from "../system/paths.ts";
import { AnswerView } from "../terminal/answer-view.ts";
import { extractCommand } from "./extract.ts";
import { type Proposal, proposalOf } from "./proposal.ts";

const LONGEST_QUOTE = 600;
const LONGEST_COMMAND_BYTES = 64 * 1024;

/** A whole answer with no command in it. Its text is the `partialText`. */
export class NoCommand extends YoError {
  constructor(
    text: string,
    /** What `--json` says of the answer. */
    readonly fields: object,
  ) {
    const quote = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
    const hint = "Say more about what you want done.";
    super("empty_answer", `The model gave no command. It said: ${quote.trim()}`, hint, { partialText: text });
  }
}

/** The checked command in the text of a whole answer, if it has one. */
export async function proposalIn(text: string, host: Machine): Promise<Proposal | undefined> {
  const isProgram = (word: string): boolean =>
    /^[a-z][\w.+-]*$/.test(word) && Boolean(builtinManual(word) ?? findProgram(word, host.env));
  const { command, prose, warning } = extractCommand(text, isProgram, {
    shell: shellName(host),
    platform: host.platform,
  });
  if (Buffer.byteLength(command) > LONGEST_COMMAND_BYTES) {
    throw new YoError("limit", "The model's command is past the limit of 64 KiB.", "For a program, use: yo code");
  }
  const proposal = await proposalOf(command, prose, host);
  if (warning) proposal.warnings.push(warning);
  return proposal.command ? proposal : undefined;
}

/** Half a command can do far more than the whole, so a cut answer never counts. */
async function proposalOfAnswer({ text, finish }: Answer, { host }: Context): Promise<Proposal | undefined> {
  return finish === "length" ? undefined : proposalIn(text, host);
}

interface Offer {
  answer: Answer;
  proposal: Proposal;
}

/** Asks once more, and keeps the first command unless the second is at least as good. */
async function corrected(
  first: Offer,
  askAgain: (text: string) => Promise<Answer | undefined>,
  searched: string,
  context: Context,
): Promise<Offer> {
  const { check, prose } = first.proposal;
  const { correctionFor } = await import("./correction.ts");
  context.reporter.notice(`Asking again. ${check.warnings[0]}`);
  try {
    const answer = await askAgain(correctionFor(check, searched));
    if (!answer) return first;
    const usage = addUsage(first.answer.usage, answer.usage);
    const steps = first.answer.steps && [...first.answer.steps, ...(answer.steps ?? [])];
    const proposal = await proposalOfAnswer(answer, context);
    if (!proposal || proposal.check.warnings.length > check.warnings.length) {
      return { ...first, answer: { ...first.answer, usage, steps } };
    }
    return { answer: { ...answer, usage, steps }, proposal: { ...proposal, prose: proposal.prose || prose } };
  } catch (error) {
    if (!(error instanceof YoError) || error.code === "interrupted") throw error;
    context.reporter.notice(`The second request failed, so this is the first command. ${error.message}`);
    return first;
  }
}

function noProposal(answer: Answer): YoError {
  if (answer.finish === "stop") return new NoCommand(answer.text, answerFields(answer));
  const { by, hint } = answer.cut ?? CUT_BY_EITHER;
  return new YoError("limit", `The answer was cut by ${by}, so it is not offered.`, hint, { partialText: answer.text });
}

/**
 * Asks the model for a command, checks it, and asks once more if the check warns. Undefined after `--dry-run`.
 * Throws `NoModel` and `NoCommand`.
 */
export async function proposeCommand(
  prompt: Prompt,
  conversation: Conversation,
  options: AskOptions,
  context: Context,
): Promise<Proposal | undefined> {
  if (options.schema) {
    throw new YoError("usage", "A command cannot fit a schema.", "Leave out --schema. For an object, use --json.");
  }
  const emit = showIn(new AnswerView(context.host, context.reporter, { showsText: false }), options, context);
  const followUp = (text: string, searched = ""): Prompt => ({
    message: textMessage("user", text),
    rules: prompt.rules,
    searched,
  });
  const firstAnswer = await ask(prompt, conversation, options, context, emit);
  if (!firstAnswer) return undefined;
  const found = await proposalOfAnswer(firstAnswer, context);
  if (!found) {
    reportEnding({ ...firstAnswer, finish: "stop" }, options, context);
    throw noProposal(firstAnswer);
  }
  const first = { answer: firstAnswer, proposal: found };
  const askAgain = (text: string): Promise<Answer | undefined> =>
    ask(followUp(text), conversation, options, context, emit);
  const isDoubted = found.check.warnings.length > 0 && options.usesManuals;
  const { answer, proposal } = isDoubted ? await corrected(first, askAgain, prompt.searched, context) : first;
  reportEnding(answer, options, context);
  return {
    ...proposal,
    text: answer.text,
    fields: answerFields(answer),
    revise: (wish, command) =>
      proposeCommand(
        followUp(`The command is now:\n${command}\n\nChange it: ${wish}`, wish),
        conversation,
        options,
        context,
      ),
  };
}
