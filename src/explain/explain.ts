import { readPiped } from "../input/stdin.ts";
import type { Part } from "../manuals/annotate/annotation.ts";
import { explained } from "../manuals/values/explained.ts";
import { lineFromArguments } from "../shell/arguments.ts";
import { cleanPasted } from "../shell/pasted.ts";
import { YoError } from "../system/errors.ts";
import type { Host } from "../system/host.ts";
import { lineView, partsView } from "../terminal/parts-view.ts";
import type { Reporter } from "../terminal/reporter.ts";

const LINE_LIMIT = { bytes: 64 * 1024, name: "64 KiB for a command line" };
const QUOTING_HINT = "Put the whole line in single quotes, such as: yo explain 'ls -la | wc -l'";

/** The line to explain, from the arguments or else from standard input. */
export async function readLine(
  args: readonly string[],
  skipsStdin: boolean,
  host: Host,
  reporter: Reporter,
): Promise<string> {
  if (Buffer.byteLength(args.join(" ")) > LINE_LIMIT.bytes) {
    throw new YoError("input", `This is past the limit of ${LINE_LIMIT.name}.`, "Explain it a piece at a time.");
  }
  const isPiped = args.length === 0 && !skipsStdin && host.stdin.kind() !== "terminal";
  const line = cleanPasted(
    isPiped ? await readPiped(host.stdin, false, reporter, LINE_LIMIT) : lineFromArguments(args),
  );
  if (!line) throw new YoError("usage", "There is no command line to explain.", "Give one, such as: yo explain ls -la");
  return line;
}

function isReadable({ kind }: Part): boolean {
  return kind === "command" || kind === "assignment" || kind === "keyword";
}

/** Prints `line` and what each part of it does. */
export async function explainLine(line: string, host: Host, reporter: Reporter): Promise<void> {
  const { parts, errors } = await explained(line, host);
  const fault = errors[0]?.replace(/\.$/, "");
  if (fault !== undefined && !parts.some(isReadable)) {
    throw new YoError("input", `This cannot be read as a command line: ${fault}.`, QUOTING_HINT);
  }
  const layout = { paint: reporter.paint, width: host.stdout.columns() };
  reporter.result(
    { line, parts, errors },
    reporter.json ? "" : `${lineView(line, layout)}\n\n${partsView(parts, layout)}`,
  );
  if (fault !== undefined) reporter.warn(`The line has a fault, so this is a best reading: ${fault}.`);
}
