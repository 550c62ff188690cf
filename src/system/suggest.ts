import { distance } from "fastest-levenshtein";

/** Levenshtein counts swapped neighbours as two edits, but they are one slip of the fingers. */
function isSwap(typed: string, candidate: string): boolean {
  const at = [...typed].findIndex((letter, index) => letter !== candidate[index]);
  return at >= 0 && typed.slice(0, at) + typed.charAt(at + 1) + typed.charAt(at) + typed.slice(at + 2) === candidate;
}

/** The candidate that `typed` is most likely a misspelling of, if any is close. */
export function nearest(typed: string, candidates: Iterable<string>): string | undefined {
  const word = typed.toLowerCase();
  let best: string | undefined;
  let bestCost = Math.max(1, Math.floor(word.replace(/^-+/, "").length / 3)) + 1;
  for (const candidate of candidates) {
    const lower = candidate.toLowerCase();
    if (Math.abs(lower.length - word.length) > bestCost) continue;
    const cost = isSwap(word, lower) ? 0.5 : distance(word, lower);
    if (cost < bestCost) [best, bestCost] = [candidate, cost];
  }
  return best;
}
