import { padEnd } from "./table.ts";

const WIDEST_TERM = 28;
const NARROWEST_TEXT = 30;

/** Wraps prose to `width` columns, with `prefix` before each line. */
export function wrap(text: string, width: number, prefix = ""): string {
  const room = Math.max(10, width - Bun.stringWidth(prefix));
  return Bun.wrapAnsi(text, room, { hard: true }).replace(/^/gm, prefix);
}

/** Terms with their text beside them, or under them where a term is long or the window narrow. */
export function definitionList(rows: readonly (readonly [term: string, text: string])[], width: number): string {
  const widest = Math.min(WIDEST_TERM, width - NARROWEST_TEXT - 4);
  const termWidth = rows
    .map(([term]) => Bun.stringWidth(term))
    .reduce((most, next) => (next <= widest ? Math.max(most, next) : most), 2);
  const indent = " ".repeat(termWidth + 4);
  const lines = rows.map(([term, text]) => {
    if (!text) return `  ${term}`;
    const body = wrap(text, width, indent);
    return Bun.stringWidth(term) > termWidth
      ? `  ${term}\n${body}`
      : `  ${padEnd(term, termWidth)}  ${body.slice(indent.length)}`;
  });
  return lines.join("\n");
}
