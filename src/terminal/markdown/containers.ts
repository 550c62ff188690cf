// The lists and quotes that a line stands in.
import type { Look } from "./look.ts";
import type { Margin } from "./rows.ts";

export interface Container {
  /** Matches the start of a later line that is still inside. */
  continuation: RegExp;
  margin: Margin;
  isItem: boolean;
}

export interface Placement {
  containers: readonly Container[];
  margin: Margin;
  /** The line without the marks of its containers. */
  body: string;
}

const DEEPEST = 12;
const BULLETS = "•◦▪";
/** Not `>=`, `>5`, `>&2` or a `>>>` prompt. */
const QUOTE = /^[ \t]*>(?![=>&/\d]) ?/;
const CRON = /^\s*\*(?: +[\d*][\d*,/-]*){4}/;
const ITEM = /^([ \t]*)([-*+]|\d{1,9}[.)])[ \t]{1,4}(?:\[([ xX])\] )?/;
export const RULE = /^(?!\s*\*(?: \*){4,5}\s*$)\s*(?:([-*_])(?: *\1){2,}|={3,})\s*$/;

function quote({ paint }: Look): Container {
  const bar = `${paint("dim", "│")} `;
  return { continuation: QUOTE, margin: { first: bar, rest: bar }, isItem: false };
}

function item([, indent = "", marker = "", tick]: string[], depth: number, { paint }: Look): Container {
  // A plus may be a sign, or the mark of an added line.
  const bullet = /[\d+]/.test(marker) ? marker : BULLETS.charAt(depth % BULLETS.length);
  const box = tick === " " ? "[ ]" : "[x]";
  const label = tick === undefined ? bullet : /\d/.test(marker) ? `${marker} ${box}` : box;
  // Models often nest by two spaces under "1. ", where CommonMark asks for three.
  const [least, most] = [indent.length + 2, indent.length + marker.length + 1];
  return {
    continuation: new RegExp(`^(?: {${least},${most}}|\\t{${indent.split("\t").length}}|\\s*$)`),
    margin: { first: `${paint("cyan", label)} `, rest: " ".repeat(label.length + 1) },
    isItem: true,
  };
}

/** The innermost margins that leave half of the window for text. */
function joinMargins(margins: Margin[], width: number): Margin {
  const first = margins.map((margin) => margin.first).join("");
  if (margins.length > 1 && Bun.stringWidth(first) > width / 2) return joinMargins(margins.slice(1), width);
  return { first, rest: margins.map((margin) => margin.rest).join("") };
}

/** Finds which of the `open` containers a line continues, and which it begins. */
export function place(line: string, open: readonly Container[], look: Look, mayBegin = true): Placement {
  const containers: Container[] = [];
  const margins: Margin[] = [];
  let body = line;
  for (const container of open) {
    const match = container.continuation.exec(body);
    if (!match) break;
    body = body.slice(match[0].length);
    containers.push(container);
    margins.push({ first: container.margin.rest, rest: container.margin.rest });
  }
  while (mayBegin && containers.length < DEEPEST && !RULE.test(body) && !CRON.test(body)) {
    const match = QUOTE.exec(body) ?? ITEM.exec(body);
    if (!match) break;
    const container = match[2] ? item(match, containers.filter(({ isItem }) => isItem).length, look) : quote(look);
    body = body.slice(match[0].length);
    containers.push(container);
    margins.push(container.margin);
  }
  return { containers, margin: joinMargins(margins, look.width), body };
}
