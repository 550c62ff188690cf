// Tells marks that belong to a glob, a name or a sum from those of emphasis. In doubt, they stay visible.

const CJK = "\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Hangul}\\u3000-\\u303f\\u30fc\\uff00-\\uffef";
const HAS_CJK = new RegExp(`[${CJK}]`, "u");
const AT_A_BOUNDARY = new RegExp(`(?:^|[\\s([{"'“”‘’«—–…→\\p{Emoji_Presentation}\\ufe0f${CJK}])$`, "u");
const BEFORE_A_GLOB =
  /(?:(?:^|\s)(?:--?[a-z][\w-]*|ls|rm|cp|mv|grep|dir|del|glob|pattern|wildcard|regex|match(?:es|ing)?):? |[:=]["'])$/i;

/** How much of the text on each side is looked at. */
export const REACH = { before: 24, after: 2 };

/** Whether `mark` can open emphasis after `before`. Bold may start in mid-word, as scripts without spaces need. */
export function mayOpen(mark: string, before: string): boolean {
  if (mark === "_") return AT_A_BOUNDARY.test(before) && !/\p{L}$/u.test(before);
  return AT_A_BOUNDARY.test(before) || (mark === "*" && !/[*\\]$/.test(before));
}

function opensInMidWord(mark: string, inner: string, before: string, after: string): boolean {
  if (mark === "*") return false;
  if (/(?:\*\*[/-]|\p{L}[:,.])$/u.test(before) && /^\p{L}/u.test(inner)) return true;
  // Not a power, as in `x**2加y**2`.
  if (/^[\d(]/.test(inner) && (HAS_CJK.test(inner) || /\d$/.test(before))) return false;
  return HAS_CJK.test(inner + after.charAt(0)) && !(/\w$/.test(inner) && /^\w/.test(after));
}

/** Whether two marks around `inner` are to be shown as written. */
export function isLiteral(mark: string, inner: string, before: string, after: string): boolean {
  if (!AT_A_BOUNDARY.test(before) && !opensInMidWord(mark, inner, before, after)) return true;
  const words = inner.replace(/`[^`]*`/g, "c");
  // A nearer mark is the closer's partner, as in `**kwargs is **not** a list`.
  if (
    words
      .split(` ${mark}`)
      .slice(1)
      .some((rest) => /^[^\s*_.]/.test(rest))
  )
    return true;
  if (/^(?:kw)?args\b./.test(words) && !words.endsWith(":")) return true;
  if (mark === "__") return /^[\w.]+$/.test(words);
  if (mark === "**") return /^\/(?:.*\*|.*\/$)| \S*\/$/.test(words) || (/ .*\w$/.test(words) && /^\w/.test(after));
  if (mark.length > 1) return false;
  // Two patterns, as in `*foo or bar*`, or a third star with no partner.
  if (/^[\w.-]+,? (?:and|or) [\w.-]+$/.test(words) || words.split("*").length % 2 === 0) return true;
  if (/^(?:\.\w|\/)/.test(after) || /\\|[\])]\*|^\[[^\]]*\]$|^\(\S*\)$/.test(words)) return true;
  if (mark === "_") return /^\p{L}/u.test(after);
  const isQuoted = /["']$/.test(before) && after.startsWith(before.slice(-1));
  const isProduct =
    /(?:=|等于) ?\p{sc=Han}+$/u.test(before) || /^\p{sc=Han}{3}$/u.test(before.slice(-1) + inner + after.charAt(0));
  return isProduct || (!words.includes(" ") && (isQuoted || BEFORE_A_GLOB.test(before)));
}
