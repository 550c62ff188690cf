import { decodeText, isBinary } from "../system/decode.ts";
import { YoError } from "../system/errors.ts";
import type { Input } from "../system/host.ts";
import { readBounded } from "../system/http.ts";
import { shellSharesInput } from "../system/shared-input.ts";
import type { Reporter } from "../terminal/reporter.ts";
import type { Attachment } from "./attachment.ts";
import { type Reading, readContent, toAttachment } from "./content.ts";
import { type Limit, pastLimit, TextBudget } from "./limits.ts";

const SOCKET_PATIENCE_MS = 1000;
const NOTICE_AFTER_MS = 2000;
const SHARED_INPUT =
  "The rest of the shell's standard input goes with this question. " +
  "In a `while read` loop, pass --no-stdin. If you meant to send it, -f - silences this.";

/** Standard input to its end. When it is optional, a terminal is not read and a silent socket is given up. */
export async function* stdinChunks(
  stdin: Input,
  isOptional: boolean,
  reporter: Reporter,
  signal?: AbortSignal,
): AsyncGenerator<Uint8Array> {
  const kind = stdin.kind();
  if (signal?.aborted || kind === "none" || (kind === "terminal" && isOptional)) return;
  const reader = stdin.stream().getReader();
  signal?.addEventListener("abort", () => void reader.cancel().catch(() => {}));
  let timer: Timer | undefined;
  if (kind === "terminal") {
    reporter.notice("Type the question, then press Ctrl-D (Ctrl-Z and Enter on Windows) on an empty line.");
  } else if (kind === "socket" && isOptional) {
    // Many programs that start yo hand it a socket that they never write to or close.
    timer = setTimeout(() => {
      reporter.notice("Standard input stayed silent, so it was left out. --no-stdin skips this wait.");
      void reader.cancel();
    }, SOCKET_PATIENCE_MS);
  } else {
    timer = setTimeout(
      () => reporter.notice("Waiting for standard input. Use --no-stdin to skip it."),
      NOTICE_AFTER_MS,
    );
  }
  for (;;) {
    const { value } = await reader.read().finally(() => clearTimeout(timer));
    if (!value) return;
    yield value;
  }
}

/**
 * Standard input as an attachment with no name, or nothing if it is blank. When it is optional, it may be the list of a
 * `while read` loop, which was never meant for the model. A script that skips a heading looks the same, so it is sent
 * with a notice.
 */
export async function attachStdin(isOptional: boolean, reading: Reading, signal?: AbortSignal): Promise<Attachment[]> {
  const { host, reporter, budget } = reading;
  const kind = isOptional ? host.stdin.kind() : undefined;
  const size = kind === "file" ? host.stdin.size() : 0;
  const isSharedPipe = kind === "pipe" && shellSharesInput(host.env);
  const content = await readContent(stdinChunks(host.stdin, isOptional, reporter, signal), undefined, budget);
  if (signal?.aborted) return [];
  const attachment = await toAttachment(content, reading);
  if (attachment.kind === "text" && !attachment.text.trim()) return [];
  // A read that falls short of the file's size shows that the shell had read its first lines.
  if (isSharedPipe || (content.format === "text" && content.bytes.length < size)) reporter.notice(SHARED_INPUT);
  return [attachment];
}

/** Standard input as plain text. A terminal is read only when there is no question. */
export async function readPiped(
  stdin: Input,
  hasQuestion: boolean,
  reporter: Reporter,
  limit: Limit = new TextBudget(),
): Promise<string> {
  const { bytes, isComplete } = await readBounded(stdinChunks(stdin, hasQuestion, reporter), limit.bytes);
  if (!isComplete) throw pastLimit("Standard input", limit);
  if (isBinary(bytes))
    throw new YoError("input", "Standard input is not text.", "Turn it into text first, or pass --no-stdin.");
  return decodeText(bytes);
}
