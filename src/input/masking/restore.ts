// Puts masked values back in an answer that repeats the user's own lines. The result is for the output alone.
import { redact } from "./redact.ts";
import { MASK } from "./secret-patterns.ts";

/** From each masked line to the line that it was, both trimmed. Null where lines that differ look the same masked. */
type MaskedLines = ReadonlyMap<string, string | null>;

export function maskedLines(sent: string): MaskedLines {
  const lines = new Map<string, string | null>();
  const { text, count } = redact(sent, true);
  if (count === 0) return lines;
  const [originals, masked] = [sent.split("\n"), text.split("\n")];
  // A private key spans lines, and the model saw them as one.
  const continues = (at: number): boolean => masked[at] !== originals[at] && !masked[at]?.includes(MASK);
  for (const [at, line] of masked.entries()) {
    if (!line.includes(MASK)) continue;
    let end = at + 1;
    while (continues(end)) end++;
    const seen = masked.slice(at, end).join("").trim();
    const original = originals.slice(at, end).join("\n").trim();
    lines.set(seen, lines.has(seen) && lines.get(seen) !== original ? null : original);
  }
  return lines;
}

/** A line may come back indented differently, but any other change leaves its mask in place. */
export function restoreLines(answer: string, lines: MaskedLines): { text: string; count: number } {
  let count = 0;
  const text = answer.replace(/[^\n]+/g, (line) => {
    const seen = line.trim();
    const original = lines.get(seen);
    if (!original || original === seen) return line;
    count++;
    return line.replace(seen, () => original);
  });
  return { text, count };
}
