import type { Answer } from "../ask/exchange.ts";
import type { AskOptions } from "../ask/options.ts";
import type { Prompt } from "../ask/prompt.ts";
import { answerFields, reportDryRun, reportEnding } from "../ask/report.ts";
import type { Draft } from "../ask/request.ts";
import { describeSituation } from "../ask/system-prompt.ts";
import type { Thread } from "../ask/thread.ts";
import { takeTurn } from "../ask/turn.ts";
import { type Context, type Session, withProviders } from "../context.ts";
import { builtinManual } from "../manuals/builtins/lookup.ts";
import { addUsage } from "../providers/cost.ts";
import { HOW_TO_ADD_A_MODEL, selectModel } from "../providers/select.ts";
import { CUT_BY_EITHER } from "../providers/wire/cut.ts";
import { shellName } from "../shell/user-shell.ts";
import { YoError } from "../system/errors.ts";
import { findProgram } from "../system/find-program.ts";
import type { Machine } from "../system/paths.ts";
import { AnswerView } from "../terminal/answer-view.ts";
import { extractCommand } from "./extract.ts";
import { type Proposal, proposalOf } from "./proposal.ts";

export interface CommandRequest {
  /** The user's system and the date are added to it, and so is what `-s` or a role says. */
  system: string;
  prompt: Prompt;
  /** From `openThread`. */
  thread: Thread;
}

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
    super("empty_answer", `The model gave no command. It said: ${quote.trim()}`, "Say more about what you want done.");
    this.partialText = text;
  }
}

function say(text: string): Prompt {
  return { message: { role: "user", text }, searched: "" };
}

function ask(draft: Draft, options: AskOptions, session: Session): Promise<Answer> {
  const view = new AnswerView(session.host, session.reporter, { showsText: false });
  return takeTurn({ ...draft, view }, options, session);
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
async function proposalOfAnswer({ text, finish }: Answer, { host }: Session): Promise<Proposal | undefined> {
  return finish === "length" ? undefined : proposalIn(text, host);
}

/** Asks once more, and keeps the first command unless the second is at least as good. */
async function corrected(
  first: { answer: Answer; proposal: Proposal },
  draft: Draft,
  options: AskOptions,
  session: Session,
): Promise<{ answer: Answer; proposal: Proposal }> {
  const { check, prose } = first.proposal;
  const { correctionFor } = await import("./correction.ts");
  session.reporter.notice(`Asking again. ${check.warnings[0]}`);
  try {
    const answer = await ask({ ...draft, prompt: say(correctionFor(check, draft.prompt.searched)) }, options, session);
    const usage = addUsage(first.answer.usage, answer.usage);
    const proposal = await proposalOfAnswer(answer, session);
    if (!proposal || proposal.check.warnings.length > check.warnings.length) {
      return { ...first, answer: { ...first.answer, usage } };
    }
    return { answer: { ...answer, usage }, proposal: { ...proposal, prose: proposal.prose || prose } };
  } catch (error) {
    if (!(error instanceof YoError) || error.code === "interrupted") throw error;
    session.reporter.notice(`The second request failed, so this is the first command. ${error.message}`);
    return first;
  }
}

async function askForCommand(draft: Draft, options: AskOptions, session: Session): Promise<Proposal> {
  const { selection } = draft;
  const firstAnswer = await ask(draft, options, session);
  const found = await proposalOfAnswer(firstAnswer, session);
  if (!found) {
    reportEnding({ ...firstAnswer, finish: "stop" }, selection, options, session);
    if (firstAnswer.finish === "stop") throw new NoCommand(firstAnswer.text, answerFields(firstAnswer, selection));
    const { by, hint } = firstAnswer.cut ?? CUT_BY_EITHER;
    const cut = new YoError("limit", `The answer was cut by ${by}, so it is not offered.`, hint);
    throw Object.assign(cut, { partialText: firstAnswer.text });
  }
  const first = { answer: firstAnswer, proposal: found };
  const asksAgain = found.check.warnings.length > 0 && !options["no-manuals"];
  const { answer, proposal } = asksAgain ? await corrected(first, draft, options, session) : first;
  reportEnding(answer, selection, options, session);
  return {
    ...proposal,
    text: answer.text,
    fields: answerFields(answer, selection),
    revise(wish, command) {
      const prompt = { ...say(`The command is now:\n${command}\n\nChange it: ${wish}`), searched: wish };
      return withProviders(session, (later) => askForCommand({ ...draft, prompt }, options, later));
    },
  };
}

/**
 * Asks the model for a command, checks it, and asks once more on a miss. Undefined after `--dry-run`.
 * Throws `no_model` where none is set up, and `NoCommand`. It opens its own session, so call it outside one.
 */
export function proposeCommand(
  { system, prompt, thread }: CommandRequest,
  options: AskOptions,
  context: Context,
): Promise<Proposal | undefined> {
  return withProviders(context, async (session) => {
    if (options.schema !== undefined) {
      throw new YoError("usage", "A command cannot fit a schema.", "Leave out --schema. For an object, use --json.");
    }
    const selection = await selectModel(context.config, options, session.call);
    if (!selection) throw new YoError("no_model", "No model is set up.", HOW_TO_ADD_A_MODEL);
    // The rules come after the facts, because a small model follows best what it read last.
    const whole = [describeSituation(context.host), system, thread.system].filter(Boolean).join("\n\n");
    const draft = { selection, thread, prompt, system: whole };
    if (!options["dry-run"]) return askForCommand(draft, options, session);
    await reportDryRun(draft, options, session);
    return undefined;
  });
}
