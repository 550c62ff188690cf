import type { Context } from "../context.ts";
import type { TextAttachment } from "../input/attachment.ts";
import { type Mend, mend } from "../manuals/mend/mend.ts";
import { paneOutput } from "../shell/last/pane.ts";
import { isRecordCut, type LastCommand, lastCommand, TOO_LONG } from "../shell/last/record.ts";
import { YoError } from "../system/errors.ts";
import type { AskOptions } from "./options.ts";

/** The last command, made ready to go with a question. */
export interface Recalled {
  readonly attachment: TextAttachment;
  readonly mended?: Mend;
}

export function describeCommand({ command, status }: LastCommand, mended: Mend | undefined): string {
  const spelling = mended ? `\n\nA check on this machine says: ${mended.diagnosis}` : "";
  return `The last command, with exit status ${status ?? "unknown"}:\n${command}${spelling}`;
}

export function describeOutput(output: string | undefined): string {
  return output ? `Its output:\n${output}` : "Its output is not available.";
}

/** Gathers what `yo fix` would, and says so. Throws when no whole command is recorded. */
export async function recallLastCommand(options: AskOptions, { host, reporter }: Context): Promise<Recalled> {
  const last = lastCommand(host.env);
  if (!last) {
    throw host.env.YO_SHELL
      ? new YoError("usage", "This shell has recorded no command yet.", "Use --last right after you run one.")
      : new YoError(
          "usage",
          "--last needs shell integration to see the last command.",
          "Run yo doctor for the line to add, or pipe the output in: COMMAND 2>&1 | yo QUESTION",
        );
  }
  if (isRecordCut(host.env)) throw new YoError("input", TOO_LONG, "Pipe its output in instead.");
  reporter.notice(`Using the last command and its exit status, ${last.status ?? "which is unknown"}.`);
  const output = options.readsPane ? await paneOutput(last.command, "yo QUESTION", host, reporter) : undefined;
  const mended = !options.usesManuals || last.status === 0 ? undefined : await mend({ ...last, output }, host);
  const text = `${describeCommand(last, mended)}\n\n${describeOutput(output)}`;
  return { attachment: { kind: "text", name: "the last command in the user's shell", text }, mended };
}
