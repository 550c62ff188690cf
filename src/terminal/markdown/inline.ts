// Emphasis, code spans and links. Stricter than CommonMark, because answers about shells are full of literal marks.
import type { Paint, Style } from "../style.ts";
import { isLiteral, mayOpen, REACH } from "./literal.ts";
import { addStyles, hasStyles, type Pen } from "./look.ts";

/** What follows the text: more of the line, nothing, or something unknown that a preview has to guess at. */
export type Ending = "open" | "closed" | "guessed";

export interface StyledOutput {
  paint: Paint;
  add(text: string, pen: Pen): void;
}

interface Emphasis {
  closer: RegExp;
  /** The text up to and with the closer. */
  span: RegExp;
  styles: Style[];
}

/** `more` means that only later text can tell. */
type Reading = { length: number; draw(pen: Pen, output: StyledOutput): void } | "literal" | "more";

/** A mark with no partner within this many characters is literal, which keeps the cost linear. */
const LONGEST_SPAN = 600;
const LONGEST_LINK = 2400;

const MARK = /[\\`*_~[!$]/g;
const MATH =
  /^(?:\$\$[^`]+?\$\$|\$ [^$`]+ \$(?![\w{(])|\$[^\s$`](?:[^$`]*[^\s$`])?\$(?![\w{(])|\\\([^`]*?\\\)|\\\[[^`]*?\\\])/;
/** The only escapes that cannot be part of a path, a glob or a regular expression. */
const ESCAPED_WORD = /^(\\\*|\\\*\\\*|\\_\\_)[\p{L}\p{N}][\p{L}\p{N} ]*\1/u;
/** What follows `[a-z]` in a regular expression, or `[0]` in code, is no address. */
const ADDRESS = /^(?:[a-z][a-z+.-]+:\S|[\w./#~][\w./#~%?=&@+-]*$(?<=[./#]\w.*))/i;
const EMPHASIS_START = /^(?:\*{2,3}(?=[^\s*])|(?:\*|_{1,3})(?=[\p{L}\p{N}`"\p{Ps}\p{Pi}])|~~(?=[^\s~]))/u;
const LINK = /^!?\[((?:[^[\]]|\[[^[\]]*\])*)\]\(((?:[^\s()]|\([^\s()]*\))+)(?: "[^"]*")?\)/;
const LINK_START = /^!?(?:\[(?:[^[\]]|\[[^[\]]*\])*(?:\[[^[\]]*|\](?:\(\S*(?: (?:"[^"]*"?)?)?)?)?)?$/;

function closedBy(closer: RegExp, ...styles: Style[]): Emphasis {
  // A closer inside a code span, or after a backslash, does not count.
  return { closer, span: new RegExp(`^(?:\`[^\`]*\`|\\\\.|[^\`\\\\])+?${closer.source}`, "s"), styles };
}

const EMPHASIS: Record<string, Emphasis> = {
  "*": closedBy(/\*(?<![\s*/]\*|\W\.\*)(?:\*\*)?(?![*\w])/, "italic"),
  "**": closedBy(/\*(?<![\s*]\*)\*\*?(?!\*)/, "bold"),
  "***": closedBy(/\*(?<![\s*]\*)\*\*(?!\*)/, "bold", "italic"),
  _: closedBy(/_(?<![\s_]_)(?!\w)/, "italic"),
  __: closedBy(/_(?<![\s_]_)_(?!\w)/, "bold"),
  ___: closedBy(/_(?<![\s_]_)__(?!\w)/, "bold", "italic"),
  "~~": closedBy(/~(?<![\s~]~)~(?!~)/, "strike"),
};

function asWritten(text: string): Reading {
  return { length: text.length, draw: (pen, output) => output.add(text, pen) };
}

function readMath(ahead: string, ending: Ending): Reading {
  const whole = MATH.exec(ahead)?.[0];
  const mayGoOn = whole ? whole.length === ahead.length : !ahead.includes("`");
  if (ending === "open" && mayGoOn) return "more";
  return whole ? asWritten(whole) : "literal";
}

/** A backslash stays, and keeps the mark after it from opening anything. */
function readEscape(ahead: string, ending: Ending, before: string): Reading {
  if (ahead.length === 1) return ending === "open" ? "more" : "literal";
  const math = /^\\[([]/.test(ahead) ? readMath(ahead, ending) : "literal";
  if (math !== "literal") return math;
  if (/^\\[*_]/.test(ahead) && /(?:^|\s)$/.test(before)) {
    const word = ESCAPED_WORD.exec(ahead)?.[0];
    if (word) return { length: word.length, draw: (pen, output) => output.add(word.replaceAll("\\", ""), pen) };
    if (ending === "open" && /^[\\*_\p{L}\p{N} ]*$/u.test(ahead)) return "more";
  }
  return /^\\[\\*_`~[$]/.test(ahead) ? asWritten(ahead.slice(0, 2)) : "literal";
}

function readCode(ahead: string, ending: Ending): Reading {
  const [whole, ticks = "", code = ""] =
    /^(`+)(?!`)(.*?[^`])\1(?!`)/s.exec(ahead) ?? (ending === "guessed" ? /^(`+)([^`]*)$/.exec(ahead) : null) ?? [];
  if (ending === "open" && (whole ?? ahead).length === ahead.length) return "more";
  if (!whole) return "literal";
  // Two marks that each start a word, as PowerShell's escapes do.
  if (/^\S.* $/.test(code) && /\w/.test(ahead.charAt(whole.length))) return "literal";
  return {
    length: whole.length,
    draw(pen, { add, paint }) {
      if (hasStyles(paint)) add(code.replace(/^ (.+) $/, "$1"), addStyles(pen, paint, "cyan"));
      else add(ticks + code + ticks, pen);
    },
  };
}

function readEmphasis(ahead: string, ending: Ending, before: string): Reading {
  if (ending === "open" && /^[*_~]{1,3}[\ud800-\udbff]?$/.test(ahead)) return "more";
  const mark = EMPHASIS_START.exec(ahead)?.[0] ?? "";
  const emphasis = EMPHASIS[mark];
  if (!emphasis) return "literal";
  const rest = ahead.slice(mark.length);
  const span = emphasis.closer.test(rest) ? emphasis.span.exec(rest)?.[0] : undefined;
  if (ending === "open" && (span ?? rest).length + REACH.after > rest.length) return "more";
  if (!span && !(ending === "guessed" && mark === "**" && !rest.includes(mark))) return "literal";
  const inner = span ? span.slice(0, -mark.length) : rest.replace(/\*$/, "");
  const after = rest.slice((span ?? rest).length).slice(0, REACH.after);
  if (isLiteral(mark, inner, before, after)) return "literal";
  return {
    length: mark.length + (span ?? rest).length,
    draw(pen, output) {
      const kept = mark === "~~" && !hasStyles(output.paint) ? mark : "";
      output.add(kept, pen);
      drawInline(inner, addStyles(pen, output.paint, ...emphasis.styles), output, span ? "closed" : "guessed");
      output.add(kept, pen);
    },
  };
}

function readLink(ahead: string, ending: Ending): Reading {
  const [whole, label = "", address = ""] = LINK.exec(ahead) ?? [];
  if (!whole) return ending === "open" && LINK_START.test(ahead) ? "more" : "literal";
  if (!ADDRESS.test(address)) return "literal";
  return {
    length: whole.length,
    draw(pen, output) {
      const hasLabel = label !== "" && label !== address;
      if (hasLabel) drawInline(`${label} (`, pen, output);
      output.add(address, addStyles(pen, output.paint, "blue", "underline"));
      if (hasLabel) output.add(")", pen);
    },
  };
}

function read(text: string, at: number, before: string, ending: Ending): Reading {
  const within = (reach: number, reader: (ahead: string, ending: Ending, before: string) => Reading): Reading =>
    reader(text.slice(at, at + reach), text.length - at >= reach ? "closed" : ending, before);
  switch (text[at]) {
    case "\\":
      return within(LONGEST_SPAN, readEscape);
    case "$":
      return within(LONGEST_SPAN, readMath);
    case "`":
      return before.endsWith("`") ? "literal" : within(LONGEST_SPAN, readCode);
    case "!":
    case "[":
      return /[\w\]]$/.test(before) ? "literal" : within(LONGEST_LINK, readLink);
    default:
      return mayOpen(text.charAt(at), before) ? within(LONGEST_SPAN, readEmphasis) : "literal";
  }
}

export function countMarks(text: string): number {
  return text.match(MARK)?.length ?? 0;
}

/** Draws as much of `text` as no later text can change, and returns how much that was. */
export function drawInline(
  text: string,
  pen: Pen,
  output: StyledOutput,
  ending: Ending = "closed",
  before = "",
): number {
  let drawn = 0;
  for (const { index } of text.matchAll(MARK)) {
    if (index < drawn) continue;
    const behind = before + text.slice(Math.max(0, index - REACH.before), index);
    const reading = read(text, index, behind.slice(-REACH.before), ending);
    if (reading === "literal") continue;
    output.add(text.slice(drawn, index), pen);
    if (reading === "more") return index;
    reading.draw(pen, output);
    drawn = index + reading.length;
  }
  output.add(text.slice(drawn), pen);
  return text.length;
}
