import type { Paint } from "../style.ts";
import { COLORS, LANGUAGES, type Language, SHELL, type Span } from "./languages.ts";

type Highlight = (line: string) => string;

const SESSIONS = ["console", "shell-session", "sh-session", "shellsession", "terminal"];
const PROMPT = /^(?:[\w.-]+@[\w.-]+:[^\s$#]*[$#]|[$%❯]) /;
const WORD = /[A-Za-z_$][\w$]*/;
/** Capitals only, so that the shift in `$((1 << bits))` starts none. */
const HEREDOC = /(?<!<)<<-? ?["'\\]?[A-Z_]\w*["']?/;

/** Colours the lines of one code block, given in order. The visible text never changes. */
export function highlighter(language: string, paint: Paint): Highlight {
  const name = /[\w+#-]+/.exec(language.toLowerCase())?.[0] ?? "";
  if (SESSIONS.includes(name)) return sessionHighlighter(paint);
  const known = LANGUAGES.find(({ names }) => names.split(" ").includes(name));
  return known ? codeHighlighter(known, paint) : (line) => line;
}

/** Commands are coloured as shell, and their output is left plain. */
function sessionHighlighter(paint: Paint): Highlight {
  let command: Highlight | undefined;
  return (line) => {
    const prompt = PROMPT.exec(line)?.[0] ?? "";
    if (prompt) command = codeHighlighter(SHELL, paint);
    const shown = command ? paint("dim", prompt) + command(line.slice(prompt.length)) : line;
    if (!line.endsWith("\\")) command = undefined;
    return shown;
  };
}

function codeHighlighter(language: Language, paint: Paint): Highlight {
  const { rules = [], spans = [], word = WORD } = language;
  const keywords = new Set(language.keywords?.split(" "));
  // One group for each kind of token, so the group that matched tells the kind.
  const sources = [
    ...rules.map(([pattern]) => pattern.source),
    ...spans.map(({ open }) => open.replace(/\W/g, "\\$&")),
    word.source,
    ...(language.heredocs ? [HEREDOC.source] : []),
  ];
  const tokens = new RegExp(sources.map((source) => `(${source})`).join("|"), "gs");
  let open: Span | undefined;
  let heredocEnd: string | undefined;

  function paintWord(text: string, before: string | undefined, after: string | undefined): string {
    if (before !== "." && keywords.has(language.ignoresCase ? text.toLowerCase() : text))
      return paint(COLORS.keyword, text);
    return language.calls && after === "(" ? paint(COLORS.name, text) : text;
  }

  return (line) => {
    if (heredocEnd !== undefined) {
      if (line.trim() === heredocEnd) heredocEnd = undefined;
      return paint(COLORS.string, line);
    }
    let shown = "";
    let at = 0;
    const takeSpan = (span: Span, inside: number): void => {
      const end = endOf(span, line, inside);
      open = end === undefined && span.multiline ? span : undefined;
      shown += paint(span.style, line.slice(at, end));
      at = end ?? line.length;
    };
    if (open) takeSpan(open, 0);
    while (at < line.length) {
      tokens.lastIndex = at;
      const match = tokens.exec(line);
      if (!match) break;
      shown += line.slice(at, match.index);
      at = match.index;
      const [text] = match;
      const kind = match.indexOf(text, 1) - 1;
      const span = spans[kind - rules.length];
      if (span) {
        takeSpan(span, tokens.lastIndex);
        continue;
      }
      const isHeredoc = kind > rules.length + spans.length;
      if (isHeredoc) heredocEnd = text.replace(/\W/g, "");
      const style = isHeredoc ? COLORS.string : rules[kind]?.[1];
      shown += style ? paint(style, text) : paintWord(text, line[at - 1], line[tokens.lastIndex]);
      at = tokens.lastIndex;
    }
    return shown + line.slice(at);
  };
}

/** The index just past the span's closing mark, if this line holds it. */
function endOf(span: Span, line: string, from: number): number | undefined {
  for (let at = from; at < line.length; at++) {
    if (line[at] === span.escape) at++;
    else if (line.startsWith(span.close, at)) return at + span.close.length;
  }
  return undefined;
}
