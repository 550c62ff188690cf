// `yo <words>` and the built-in roles.
import { type Context, openContext } from "../context.ts";
import { baseUrlOf } from "../providers/catalog.ts";
import { chosenProvider, NoModel } from "../providers/select.ts";
import { YoError } from "../system/errors.ts";
import type { Host } from "../system/host.ts";
import { preconnect } from "../system/http.ts";
import { AnswerView } from "../terminal/answer-view.ts";
import type { Reporter } from "../terminal/reporter.ts";
import { ask } from "./ask.ts";
import { type Conversation, openConversation } from "./conversation.ts";
import { readInput } from "./input.ts";
import type { Recalled } from "./last-command.ts";
import { type AskOptions, type ModelFlags, resolveOptions } from "./options.ts";
import { composePrompt, type Prompt } from "./prompt.ts";
import { recallIfMeant, recallOnRequest } from "./recall.ts";
import { answerFields, copyResult, reportEnding, showIn } from "./report.ts";
import { builtInRole } from "./roles.ts";

/** Gathers the input, asks the model and shows the answer. Where no model answers, the manuals may. */
export async function answerQuestion(words: string, flags: ModelFlags, host: Host, reporter: Reporter): Promise<void> {
  const context = await openContext(host, reporter, flags);
  const options = await resolveOptions(flags, context);
  const conversation = await openConversation(options, context);
  const { prompt, recalled, hasInput } = await gatherPrompt(words, options, context);
  try {
    await askAndShow(prompt, conversation, options, context);
  } catch (error) {
    if (!suitsManuals(options) || !(error instanceof NoModel || isUnreachable(error))) throw error;
    const asked = { question: prompt.searched, hasInput, recalled };
    await (await import("./offline.ts")).answerOffline(error, asked, options, context);
  }
}

/** Asks, and shows the answer as it streams. A chat does this for each message. */
export async function askAndShow(
  prompt: Prompt,
  conversation: Conversation,
  options: AskOptions,
  context: Context,
): Promise<void> {
  const { host, reporter } = context;
  const { schema, isRaw } = options;
  const role = builtInRole(options.role);
  const yieldsCode = !schema && !isRaw && Boolean(role?.yieldsCode);
  const unmasker =
    role?.repeatsInput && options.masksSecrets
      ? (await import("./unmask.ts")).unmaskerFor(prompt, !schema && !isRaw, reporter)
      : undefined;
  // These cannot be shown until the whole answer is known.
  const isHeld = Boolean(schema || unmasker?.hasValues) || (yieldsCode && !host.stdout.isTerminal);
  const view = new AnswerView(host, reporter, { showsText: !isHeld, raw: isRaw || Boolean(schema) });
  const answer = await ask(prompt, conversation, options, context, showIn(view, options, context));
  if (!answer) return;

  // The exchange is stored and cached by now, so the values reach neither.
  const text = unmasker?.restore(answer.text) ?? answer.text;
  const { code, leftOut = 0 } = yieldsCode ? (await import("./code-block.ts")).mainCode(text) : {};
  const printsCode = code !== undefined && !host.stdout.isTerminal;
  if (isHeld) await view.whole(printsCode ? code : text);
  reporter.result({ ...answerFields({ ...answer, text }), code }, "");
  if (printsCode && leftOut > 0) {
    reporter.notice("The answer had several blocks, and this is the longest. --raw gives all.");
  }
  unmasker?.report(printsCode ? code : text);
  reportEnding(answer, options, context);
  if (options.copies) await copyResult(code ?? text, context);
}

/** The words with standard input, the files and, where it is meant, the last command. */
async function gatherPrompt(
  words: string,
  options: AskOptions,
  context: Context,
): Promise<{ prompt: Prompt; recalled?: Recalled; hasInput: boolean }> {
  const { host } = context;
  const { files, readsStdin, role } = options;
  const requested = await recallOnRequest(options, context);
  if (files.length > 0 || (readsStdin && host.stdin.kind() === "pipe")) connectEarly(options, context);
  const hasQuestion = requested !== undefined || words.trim() !== "";
  const input = await readInput({ files, stdin: readsStdin, hasQuestion }, options, context, async (fault) => {
    if (!suitsManuals(options)) throw fault;
    // Without words, the input may be a question that they can answer.
    if (requested || !words.trim()) return;
    if (await (await import("../manuals/questions/answer.ts")).answerFromManuals(words.trim(), host)) return;
    throw new YoError("no_model", "No model is set up, and the manuals cannot answer this.", fault.hint);
  });
  const recalled = requested ?? (input.length === 0 ? await recallIfMeant(words, options, context) : undefined);
  const isWordless = requested && !words.trim() && !role && input.length === 0;
  const attachments = recalled ? [...input, recalled.attachment] : input;
  const prompt = composePrompt(isWordless ? "What happened here?" : words, attachments);
  if (prompt) return { prompt, recalled, hasInput: words.trim() !== "" && attachments.length > 0 };
  throw builtInRole(role)
    ? new YoError("usage", `yo ${role} was given nothing to work on.`, "Add words or a file, or pipe text in.")
    : new YoError("usage", "There is no question.", "Type one, such as: yo what is ls -la");
}

/** Makes the TLS handshake with the provider while slow input is read. No request is sent. */
function connectEarly({ isDryRun, usesCache, wanted }: AskOptions, { host, config }: Context): void {
  // These may have nothing to send.
  if (isDryRun || usesCache) return;
  try {
    const entry = chosenProvider(config, wanted, host.env);
    if (entry && entry.api !== "command") preconnect(baseUrlOf(entry, host.env), host.env);
  } catch {
    // The request itself will name any fault.
  }
}

function suitsManuals({ usesManuals, isDryRun, role, schema }: AskOptions): boolean {
  return usesManuals && !(isDryRun || role || schema);
}

function isUnreachable(error: unknown): error is YoError {
  return error instanceof YoError && (error.code === "network" || error.code === "timeout") && !error.partialText;
}
