import { maskedLines, restoreLines } from "../input/masking/restore.ts";
import { MASK } from "../input/masking/secret-patterns.ts";
import { textOf } from "../message.ts";
import { counted } from "../terminal/counted.ts";
import type { Reporter } from "../terminal/reporter.ts";
import type { Prompt } from "./prompt.ts";

const MOST_LINES_NAMED = 5;

interface Unmasker {
  /** Whether there is anything to put back. */
  hasValues: boolean;
  restore(answer: string): string;
  /** Says what was put back in the output, and warns of each mask that is left in it. */
  report(output: string): void;
}

export function unmaskerFor({ message }: Prompt, restores: boolean, reporter: Reporter): Unmasker {
  const lines = maskedLines(restores ? textOf(message) : "");
  let restored = 0;
  return {
    hasValues: lines.size > 0,
    restore(answer) {
      const { text, count } = restoreLines(answer, lines);
      restored = count;
      return text;
    },
    report(output) {
      if (restored > 0) reporter.notice(`Put the masked values back in ${counted(restored, "line")}, on this machine.`);
      const left = output.split("\n").flatMap((line, at) => (line.includes(MASK) ? [at + 1] : []));
      if (left.length === 0) return;
      const named = left.slice(0, MOST_LINES_NAMED).join(", ") + (left.length > MOST_LINES_NAMED ? " and more" : "");
      const place = `${left.length === 1 ? "line" : "lines"} ${named}`;
      reporter.warn(`The output holds ${MASK} in ${place}. Put the real value in its place.`);
    },
  };
}
