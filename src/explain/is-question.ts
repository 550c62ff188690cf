import { findManual } from "../manuals/find.ts";
import { arePlainWords } from "../shell/arguments.ts";
import { parseLine } from "../shell/parse.ts";
import { findProgram } from "../system/find-program.ts";
import type { Host } from "../system/host.ts";
import type { Reporter } from "../terminal/reporter.ts";
import type { ModelChoice } from "./has-model.ts";
import { namesSubject } from "./subject.ts";

/** Whether the words after `yo explain` go to the model. */
export async function isQuestion(
  args: readonly string[],
  options: ModelChoice & { continue?: boolean; conversation?: string },
  host: Host,
  reporter: Reporter,
): Promise<boolean> {
  const text = args.join(" ").trim();
  const words = text.split(/\s+/);
  const [first = ""] = words;
  if (!arePlainWords(words)) return false;
  // A keyword has a manual, but "for loops" is no command line.
  const { pieces, errors } = parseLine(text);
  if (words.length > 1 && pieces[0]?.kind === "keyword" && errors.length > 0) return true;
  if (!findProgram(first, host.env) && !(await findManual([first], host))) return true;
  // `more` and `last` are programs, but not in `yo -c explain more`.
  const continues = options.continue || options.conversation !== undefined;
  if (continues && (/^(?:more|less|last|next|line|just)$/.test(first) || (await namesSubject(words, host))))
    return true;

  // Both readings are possible, so a script keeps the one that it can count on.
  if (reporter.json || !host.stdout.isTerminal || !(await namesSubject(words, host))) return false;
  if (!(await (await import("./has-model.ts")).hasModel(options, host))) return false;
  reporter.notice(`Taken as a question. For the manual's reading: yo explain -- ${text}`);
  return true;
}
