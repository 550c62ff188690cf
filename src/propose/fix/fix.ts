import { openConversation } from "../../ask/conversation.ts";
import { readInput } from "../../ask/input.ts";
import { type AskOptions, type ModelFlags, resolveOptions } from "../../ask/options.ts";
import { type Context, forCommands, openContext } from "../../context.ts";
import { type Mend, mend } from "../../manuals/mend/mend.ts";
import { paneOutput } from "../../shell/last/pane.ts";
import { isRecordCut, lastCommand, TOO_LONG } from "../../shell/last/record.ts";
import { YoError } from "../../system/errors.ts";
import type { Env, Host } from "../../system/host.ts";
import { AnswerView } from "../../terminal/answer-view.ts";
import type { Reporter } from "../../terminal/reporter.ts";
import { offerCommand } from "../offer.ts";
import { proposalOf } from "../proposal.ts";
import { NoCommand, proposeCommand } from "../propose.ts";
import { type Evidence, FIX_SYSTEM, fixPrompt, isPiped } from "./prompt.ts";

interface FixRequest {
  hint: string;
  /** The next step for a user whose shell does not load yo. */
  howToIntegrate(): string;
}

const UNASKED = { provider: "manuals", model: null, finish: "stop", usage: null, conversation: null };

function unknownCommand({ howToIntegrate }: FixRequest, env: Env): YoError {
  return env.YO_SHELL
    ? new YoError("usage", "This shell has recorded no command yet.", "Run yo fix right after one that fails.")
    : new YoError("usage", "yo fix needs shell integration to see the last command.", howToIntegrate());
}

function withoutModel(fault: YoError, request: FixRequest, env: Env, knowsCommand: boolean): YoError {
  if (knowsCommand || env.YO_SHELL) {
    return new YoError("no_model", `yo found no correction of its own. ${fault.message}`, fault.hint);
  }
  const { message, hint } = unknownCommand(request, env);
  return new YoError("no_model", `${fault.message} ${message}`, `${hint}\n${fault.hint}`);
}

async function gatherEvidence(request: FixRequest, options: AskOptions, context: Context): Promise<Evidence> {
  const { host, reporter } = context;
  const { hint } = request;
  const sources = { files: options.files, stdin: options.readsStdin, hasQuestion: true };
  const last = lastCommand(host.env);
  const attachments = await readInput(sources, options, context, (fault) => {
    if (!last || !options.usesManuals) throw withoutModel(fault, request, host.env, Boolean(last));
  });
  const hasMore = hint !== "" || attachments.length > 0;
  if (!last) {
    if (!hasMore || options.attachesLastCommand) throw unknownCommand(request, host.env);
    return { hint, attachments };
  }
  // The correction of half a command could do far more than the whole.
  if (isRecordCut(host.env)) {
    if (!hasMore) throw new YoError("input", TOO_LONG, "Describe the problem in a hint, or pipe the output in.");
    reporter.notice(`${TOO_LONG} It is left out.`);
    return { hint, attachments };
  }
  if (last.status === 0) {
    const succeeded = "The last command succeeded, with status 0.";
    if (!hasMore) throw new YoError("usage", succeeded, "Say what is wrong, such as: yo fix it should sort by size");
    reporter.notice(succeeded);
  }
  const readsPane = options.readsPane && !attachments.some(isPiped);
  const output = readsPane ? await paneOutput(last.command, "yo fix", host, reporter) : undefined;
  return { hint, attachments, last: { ...last, output } };
}

function mendFrom({ last, attachments }: Evidence, host: Host): Promise<Mend | undefined> | undefined {
  const piped = attachments.find(isPiped);
  return last && mend(piped?.kind === "text" ? { ...last, output: piped.text } : last, host);
}

async function offerMend(mended: Mend, options: AskOptions, context: Context, fields?: object): Promise<number> {
  const proposal = await proposalOf(mended.command, mended.diagnosis, context.host);
  return offerCommand({ ...proposal, fields: fields ?? { text: mended.diagnosis, ...UNASKED } }, options, context);
}

/** Some failures have a cause and no cure. A pipe gets none of it, because its reader expects a command. */
async function showDiagnosis(
  { partialText = "", fields }: NoCommand,
  options: AskOptions,
  context: Context,
): Promise<number> {
  const { host, reporter } = context;
  if (host.stdout.isTerminal || options.isRaw) {
    await new AnswerView(host, reporter, { showsText: true, raw: options.isRaw }).whole(partialText);
  } else if (!reporter.json) reporter.notice(partialText);
  reporter.result({ ...fields, command: null, risk: "low", warnings: [] }, "");
  reporter.notice("The model proposed no command.");
  return 0;
}

/** A user at a terminal can still run the mend. A script gets it beside the failure. */
function mendDespite(failure: YoError, mended: Mend, options: AskOptions, context: Context): Promise<number> {
  const { host, reporter } = context;
  if (reporter.json) throw failure.withText(`${mended.diagnosis}\n\n${mended.command}`);
  reporter.failure(failure);
  reporter.notice("This is from the manuals alone.");
  return offerMend(mended, options, context).then((code) => (host.stdout.isTerminal ? code : failure.exitCode));
}

/** `yo fix` from start to end. Returns the exit code. */
export async function fixLastCommand(
  request: FixRequest,
  flags: ModelFlags,
  host: Host,
  reporter: Reporter,
): Promise<number> {
  const context = await openContext(host, reporter, flags);
  const options = await resolveOptions(flags, context);
  const conversation = await openConversation(options, context);
  const evidence = await gatherEvidence(request, options, context);
  const mended = options.usesManuals ? await mendFrom(evidence, host) : undefined;
  const offering = forCommands(context);
  const prompt = { ...fixPrompt(evidence, mended), rules: FIX_SYSTEM };
  const outcome = await proposeCommand(prompt, conversation, options, context).catch((error: unknown) => {
    if (error instanceof YoError && !options.isDryRun) return error;
    throw error;
  });
  if (!(outcome instanceof YoError)) return outcome ? offerCommand(outcome, options, offering) : 0;

  if (outcome instanceof NoCommand) {
    if (!mended) return showDiagnosis(outcome, options, offering);
    const diagnosis = `${outcome.partialText?.trim()}\n\n${mended.diagnosis}`;
    return offerMend({ ...mended, diagnosis }, options, offering, outcome.fields);
  }
  if (outcome.code === "no_model") {
    if (mended) return offerMend(mended, options, offering);
    throw withoutModel(outcome, request, host.env, Boolean(evidence.last));
  }
  if (mended && outcome.exitCode === 1) return mendDespite(outcome, mended, options, offering);
  throw outcome;
}
