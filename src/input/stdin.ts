import { decodeText, isBinary } from "../system/decode.ts";
import { YoError } from "../system/errors.ts";
import type { Input } from "../system/host.ts";
import type { Reporter } from "../terminal/reporter.ts";

const MAX_TEXT = { bytes: 16 * 1024 * 1024, name: "16 MiB" };
const SOCKET_PATIENCE_MS = 1000;
const NOTICE_AFTER_MS = 2000;

/** Reads standard input to its end. A terminal is read only when there is no question. */
export async function readPiped(
  stdin: Input,
  hasQuestion: boolean,
  reporter: Reporter,
  limit = MAX_TEXT,
): Promise<string> {
  const kind = stdin.kind();
  if (kind === "none" || (kind === "terminal" && hasQuestion)) return "";
  const reader = stdin.stream().getReader();
  let timer: Timer | undefined;
  if (kind === "terminal") {
    reporter.notice("Type the question, then press Ctrl-D (Ctrl-Z and Enter on Windows) on an empty line.");
  } else if (kind === "socket" && hasQuestion) {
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

  const chunks: Uint8Array[] = [];
  for (let size = 0; ; ) {
    const { value } = await reader.read().finally(() => clearTimeout(timer));
    if (!value) break;
    size += value.length;
    if (size > limit.bytes)
      throw new YoError(
        "input",
        `Standard input is past the limit of ${limit.name}.`,
        "Send less of it, with head, tail or grep.",
      );
    chunks.push(value);
  }
  const bytes = Buffer.concat(chunks);
  if (isBinary(bytes))
    throw new YoError("input", "Standard input is not text.", "Turn it into text first, or pass --no-stdin.");
  return decodeText(bytes);
}
