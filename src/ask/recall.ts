import type { Context } from "../context.ts";
import type { Attachment } from "../input/attachment.ts";
import { isRecordCut, lastCommand } from "../shell/last/record.ts";
import type { Recalled } from "./last-command.ts";
import type { AskOptions } from "./options.ts";

async function recall(options: AskOptions, context: Context): Promise<Recalled> {
  return (await import("./last-command.ts")).recallLastCommand(options, context);
}

/** The last command, under `--last`. */
export async function recallOnRequest(options: AskOptions, context: Context): Promise<Recalled | undefined> {
  return options.attachesLastCommand ? recall(options, context) : undefined;
}

/** What `--last` attaches: the last command, or nothing without that option. */
export async function lastAttachments(options: AskOptions, context: Context): Promise<Attachment[]> {
  return options.attachesLastCommand ? [(await recall(options, context)).attachment] : [];
}

/** The last command, if it failed and the question points at it. After a success, nothing more is loaded. */
export async function recallIfMeant(
  question: string,
  options: AskOptions,
  context: Context,
): Promise<Recalled | undefined> {
  const { env } = context.host;
  const last = lastCommand(env);
  if (!last?.status || options.role !== undefined || isRecordCut(env)) return undefined;
  if (!(await import("../shell/last/points-at.ts")).pointsAtFailure(question, last)) return undefined;
  if (!options.resume) return recall(options, context);
  // Here "that" may as well be the previous answer.
  context.reporter.notice("The command that failed is not attached. --last attaches it.");
  return undefined;
}
