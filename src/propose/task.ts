import { openConversation } from "../ask/conversation.ts";
import { readInput } from "../ask/input.ts";
import { type ModelFlags, resolveOptions } from "../ask/options.ts";
import { composePrompt } from "../ask/prompt.ts";
import { lastAttachments } from "../ask/recall.ts";
import { forCommands, openContext } from "../context.ts";
import { NoModel } from "../providers/select.ts";
import { YoError } from "../system/errors.ts";
import type { Host } from "../system/host.ts";
import type { Reporter } from "../terminal/reporter.ts";
import { offerCommand } from "./offer.ts";
import { proposeCommand } from "./propose.ts";

/** A small model follows the examples where it ignores the rules. They are of commands that every shell writes alike. */
const SYSTEM = [
  "Turn the user's task into one shell command for their system and shell. Answer with the command in one fenced " +
    "block, and nothing else. Join steps with pipes or &&. Prefer programs that come with the system, and do no more " +
    "than was asked. Use the names in the task, or the current folder, and never a placeholder. " +
    "If no command can do it, say why in one sentence, with no code.",
  "Task: show what is in todo.md\nAnswer:\n```\ncat todo.md\n```",
  "Task: go to the folder photos\nAnswer:\n```\ncd photos\n```",
].join("\n\n");

/** `yo cmd` from start to end. Returns the exit code. */
export async function commandForTask(
  words: string,
  flags: ModelFlags,
  host: Host,
  reporter: Reporter,
): Promise<number> {
  const context = await openContext(host, reporter, flags);
  const options = await resolveOptions(flags, context);
  const conversation = await openConversation(options, context);
  const last = await lastAttachments(options, context);
  const stdin = options.readsStdin && host.stdin.kind() !== "terminal";
  const sources = { files: options.files, stdin, hasQuestion: last.length > 0 || words.trim() !== "" };
  // No example has read the input, so the manuals cannot stand in.
  const input = await readInput(sources, options, context, (fault) => Promise.reject(fault));
  const attachments = [...input, ...last];
  const prompt = composePrompt(words, attachments);
  if (!prompt) throw new YoError("usage", "There is no task.", "Give one, such as: yo cmd find files over 100 MB");
  try {
    const proposal = await proposeCommand({ ...prompt, rules: SYSTEM, isTask: true }, conversation, options, context);
    return proposal ? await offerCommand(proposal, options, forCommands(context), { diagnoses: false }) : 0;
  } catch (error) {
    const suitsExamples = options.usesManuals && !options.isDryRun && attachments.length === 0;
    if (!(error instanceof NoModel) || !suitsExamples) throw error;
    return (await import("./pick.ts")).pickExample(words, options, forCommands(context));
  }
}
