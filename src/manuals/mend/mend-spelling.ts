import { distance } from "fastest-levenshtein";

const KEY_ROWS = ["1234567890-", "qwertyuiop", "asdfghjkl", "zxcvbnm"];
const SHORT_WORD = 4;
const LONG_WORD = 8;

/** Each way to undo one swap of neighbouring letters. */
function unswapped(word: string): string[] {
  return Array.from(
    { length: Math.max(0, word.length - 1) },
    (_, at) => word.slice(0, at) + word.charAt(at + 1) + word.charAt(at) + word.slice(at + 2),
  );
}

export function isSwap(typed: string, meant: string): boolean {
  return unswapped(typed).includes(meant);
}

/** Each row sits half a key to the right of the one above. */
function keyPosition(letter: string): [x: number, y: number] {
  const row = KEY_ROWS.findIndex((keys) => keys.includes(letter));
  return [(KEY_ROWS[row]?.indexOf(letter) ?? Number.NaN) + row / 2, row];
}

function hitsNeighbouringKey(typed: string, meant: string): boolean {
  const at = [...typed].findIndex((letter, index) => letter !== meant[index]);
  const [[x, y], [otherX, otherY]] = [keyPosition(typed.charAt(at)), keyPosition(meant.charAt(at))];
  return Math.abs(x - otherX) <= 1 && Math.abs(y - otherY) <= 1;
}

/** How many slips lead from `meant` to `typed`, or undefined when that is too many for a word of its length. */
function slips(typed: string, meant: string): number | undefined {
  if (typed === meant) return 0;
  if (isSwap(typed, meant)) return 1;
  // Almost any short word is one edit from another, so it takes more to be believed.
  if (typed.length < 3 || meant.length < 2 || Math.abs(typed.length - meant.length) > 2) return undefined;
  const edits = distance(typed, meant);
  if (edits === 1) {
    const isShortSubstitution = typed.length === meant.length && typed.length <= SHORT_WORD;
    return !isShortSubstitution || hitsNeighbouringKey(typed, meant) ? 1 : undefined;
  }
  if (typed.length < LONG_WORD || typed[0] !== meant[0]) return undefined;
  return edits === 2 || unswapped(typed).some((word) => distance(word, meant) === 1) ? 2 : undefined;
}

/**
 * The one candidate that `typed` is a slip for. Of equally near ones a preferred one wins, then a swap, then a missed
 * letter. A tie beyond that would be a guess, and gives nothing.
 */
export function meantBy(
  typed: string,
  candidates: Iterable<string>,
  preferred?: ReadonlySet<string>,
): string | undefined {
  const plain = (word: string): string => word.replace(/^-+/, "").toLowerCase();
  const word = plain(typed);
  const ranked = [...new Set(candidates)].flatMap((candidate) => {
    const meant = plain(candidate);
    const count = slips(word, meant);
    if (count === undefined) return [];
    const kind = isSwap(word, meant) ? 0 : meant.length > word.length ? 1 : 2;
    const otherDashes = candidate.startsWith("--") !== typed.startsWith("--");
    return [{ candidate, rank: count * 100 + (preferred?.has(candidate) ? 0 : 10) + kind * 2 + Number(otherDashes) }];
  });
  const [best, second] = ranked.sort((a, b) => a.rank - b.rank);
  return best?.rank === second?.rank || best?.candidate === typed ? undefined : best?.candidate;
}
