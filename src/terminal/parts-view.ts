import { sanitize } from "./sanitize.ts";
import type { Paint, Style } from "./style.ts";
import { padEnd } from "./table.ts";
import { wrap } from "./wrap.ts";

/** One part of a command line, with what it does. */
export interface PartRow {
  readonly text: string;
  readonly kind: string;
  readonly description: string | null;
  readonly depth: number;
  readonly source?: string | null;
  /** The manual that described it. */
  readonly page?: string;
  readonly suggestion?: string;
  /** A manual that should list this option does not. */
  readonly isAbsent?: boolean;
}

interface Layout {
  readonly paint: Paint;
  readonly width: number;
}

const STYLES: Readonly<Record<string, Style>> = {
  command: "bold",
  subcommand: "bold",
  option: "cyan",
  value: "green",
  assignment: "green",
  operator: "magenta",
  redirect: "magenta",
  keyword: "magenta",
};
const WIDEST_TERM = 20;
const NARROWEST_TEXT = 26;
const WIDEST_VIEW = 110;
const DEEPEST_INDENT = 5;
const GAP = 2;

/** Spells control characters out. Dropping them would show a line other than the one that would run. */
function visible(text: string): string {
  return text.replaceAll("\t", "  ").replace(/[^\n -~]/gu, (character) => {
    return sanitize(character) || `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

function isUnknownOption({ kind, description }: PartRow): boolean {
  return kind === "option" && description === null;
}

function meaningOf(row: PartRow, paint: Paint): string {
  const suggestion = row.suggestion ? ` Did you mean ${visible(row.suggestion)}?` : "";
  if (isUnknownOption(row))
    return paint("yellow", `${row.isAbsent ? "Unknown option." : "Not in yo's notes."}${suggestion}`);
  if (row.description !== null) return sanitize(row.description).replace(/\s+/g, " ");
  if (row.kind === "command") return paint("yellow", `No manual found.${suggestion}`);
  return suggestion ? paint("yellow", `Unknown.${suggestion}`) : "";
}

function sourceOf({ source, page }: PartRow): string | undefined {
  if (source === "spec") return page?.endsWith("(completion file)") ? "completion file" : "built-in spec";
  return page && source === "shell" ? "shell builtin" : page;
}

/** The command line itself, as a heading for its parts. */
export function lineView(line: string, { paint, width }: Layout): string {
  return visible(line)
    .split("\n")
    .map((text) => wrap(paint("bold", text.trim()), width, /^ {0,16}/.exec(text)?.[0]))
    .join("\n");
}

/** Each part with its meaning beside it, or under it where the part is long. A manual is named where it takes over. */
export function partsView(rows: readonly PartRow[], { paint, width: window }: Layout): string {
  const width = Math.min(window, WIDEST_VIEW);
  const widest = Math.min(WIDEST_TERM, width - NARROWEST_TEXT - GAP);
  let lastSource: string | undefined;
  const cells = rows.map((row) => {
    const source = sourceOf(row);
    const isNews = source && (source !== lastSource || row.kind === "command");
    const label = isNews ? paint("dim", `[${visible(source)}]`) : "";
    lastSource = source ?? lastSource;
    const style = isUnknownOption(row) ? "yellow" : STYLES[row.kind];
    const text = visible(row.text).replaceAll("\n", "\\n");
    const indent = "  ".repeat(1 + Math.min(row.depth, DEEPEST_INDENT));
    return {
      term: wrap(style ? paint(style, text) : text, width, indent),
      termWidth: indent.length + Bun.stringWidth(text),
      // A no-break space keeps a name such as "built-in spec" on one line.
      meaning: [meaningOf(row, paint), label.replaceAll(" ", "\u00a0")].filter(Boolean).join(" "),
    };
  });
  const column = cells.reduce((most, { termWidth }) => (termWidth <= widest ? Math.max(most, termWidth) : most), 4);
  const margin = " ".repeat(column + GAP);
  const lines = cells.map(({ term, termWidth, meaning }) => {
    if (!meaning) return term;
    const body = wrap(meaning, width, margin).replaceAll("\u00a0", " ");
    return termWidth > column ? `${term}\n${body}` : padEnd(term, margin.length) + body.slice(margin.length);
  });
  return lines.join("\n");
}
