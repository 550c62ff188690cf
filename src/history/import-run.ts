// An import as the user sees it: its progress, Ctrl-C and the report.
import type { Database } from "bun:sqlite";
import { interrupted, messageOf, systemCode, YoError } from "../system/errors.ts";
import type { Host } from "../system/host.ts";
import { counted } from "../terminal/counted.ts";
import { progressBar } from "../terminal/progress.ts";
import type { Reporter } from "../terminal/reporter.ts";
import type { Added } from "./add.ts";
import { Import, type Source } from "./import.ts";
import type { Mask } from "./imported.ts";
import { openScratch } from "./scratch.ts";

type Pause = () => Promise<void>;

const PAUSE_EVERY_MS = 50;
const PAUSE_MS = 2;
const COLLECT_ABOVE_BYTES = 130e6;
const SMALLEST_WITH_BAR = 1e6;

/** Now and then lets Ctrl-C be heard and another yo take its turn at the store. */
function pauser(signal: AbortSignal): Pause {
  let last = performance.now();
  return async () => {
    if (performance.now() - last > PAUSE_EVERY_MS) {
      // Left to itself, the collector lets garbage pile up in step with the machine's memory.
      if (process.memoryUsage.rss() > COLLECT_ABOVE_BYTES) Bun.gc(true);
      await Bun.sleep(PAUSE_MS);
      last = performance.now();
    }
    if (signal.aborted) throw interrupted();
  };
}

function summary({ added, extended, skipped }: Added): string {
  const sentences = [
    `Imported ${counted(added, "conversation")}.`,
    extended > 0 && `Added new messages to ${extended}.`,
    skipped > 0 && `${skipped} ${skipped === 1 ? "was" : "were"} already here.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

/** The failure, saying what was kept. */
function explain(error: unknown, result: Added): unknown {
  const isPartial = result.added + result.extended > 0;
  const kept = isPartial ? summary(result) : "Nothing was imported.";
  // The store's own faults are YoErrors by now, so this one is from the scratch file.
  if (/^SQLITE_(FULL|IOERR|CANTOPEN)/.test(systemCode(error) ?? "")) {
    const hint = `${kept} Set TMPDIR to a folder with room for three times the input, and import again.`;
    return new YoError("disk", `Could not write a temporary file: ${messageOf(error)}.`, hint);
  }
  if (!(error instanceof YoError)) return error;
  const again = "Import again to finish: nothing is added twice.";
  if (error.code === "interrupted") return new YoError(error.code, `Interrupted. ${kept}`, again);
  return isPartial ? new YoError(error.code, error.message, `${error.hint} ${kept} ${again}`, { cause: error }) : error;
}

export async function runImport(
  host: Host,
  reporter: Reporter,
  redact: ((text: string) => { text: string; count: number }) | undefined,
  findSources: (scratch: Database, pause: Pause) => Promise<Source[]>,
): Promise<void> {
  let masked = 0;
  const mask: Mask = (text) => {
    const result = redact?.(text) ?? { text, count: 0 };
    masked += result.count;
    return result.text;
  };
  using scratch = openScratch();
  const job = new Import(scratch, host, (text) => reporter.warn(text));
  const work = async (signal: AbortSignal): Promise<string[]> => {
    const pause = pauser(signal);
    const follow = async (label: string, size: number, steps: Iterable<number>, scale = 1): Promise<void> => {
      const bar = progressBar(host, reporter, label, size);
      try {
        for (const done of steps) {
          if (size >= SMALLEST_WITH_BAR) bar.show(done * scale);
          await pause();
        }
      } finally {
        bar.end();
      }
    };
    // A silent pipe gives no chance to pause.
    const stopped = new Promise<never>((_, reject) => signal.addEventListener("abort", () => reject(interrupted())));
    const sources = await Promise.race([findSources(scratch, pause), stopped]);
    for (const source of sources) {
      const notices: string[] = [];
      await follow(
        "Checking",
        source.spool.size,
        job.check(source, mask, (text) => notices.push(text)),
      );
      for (const text of notices) reporter.notice(text);
    }
    const size = sources.reduce((sum, { spool }) => sum + spool.size, 0);
    await follow("Importing", size, job.store(), size);
    return sources.map(({ label }) => label);
  };
  let sources: string[];
  try {
    sources = await host.interruptible(work, { waits: true });
  } catch (error) {
    const failure = explain(error, job.result);
    // Outside JSON, the reporter says nothing of an interruption.
    if (failure instanceof YoError && failure.code === "interrupted" && !reporter.json) {
      reporter.warn(`${failure.message} ${failure.hint}`);
    }
    throw failure;
  } finally {
    const { added, extended, renamed } = job.result;
    if (masked > 0 && added + extended > 0) {
      reporter.notice(`Masked ${counted(masked, "secret")}. The original still holds ${masked === 1 ? "it" : "them"}.`);
    }
    for (const { from, to } of renamed)
      reporter.notice(`The name ${from} was taken, so that conversation is now ${to}.`);
  }
  const { added, extended, skipped, renamed } = job.result;
  reporter.result({ imported: added, extended, skipped, renamed, sources }, summary(job.result));
}
