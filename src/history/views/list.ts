import type { Output } from "../../system/host.ts";
import type { Reporter } from "../../terminal/reporter.ts";
import type { Paint } from "../../terminal/style.ts";
import { formatTable } from "../../terminal/table.ts";
import { wrap } from "../../terminal/wrap.ts";
import type { ConversationSummary } from "../types.ts";
import { localTime, oneLine } from "./labels.ts";

type Row = ConversationSummary & { snippet?: string };

const GAP = 2;
const WIDEST_MODEL = 28;
/** Other columns are shown only while they leave the title this much. */
const TITLE_ROOM = 36;

const cut = (text: string, width: number): string =>
  Bun.stringWidth(text) > width ? Bun.sliceAnsi(text, 0, width, "…") : text;

/** In the order in which they earn their place. */
const DETAILS: [heading: string, cell: (row: Row) => string][] = [
  ["UPDATED", ({ updated }) => localTime(updated)],
  ["TURNS", ({ exchanges }) => String(exchanges)],
  ["MODEL", ({ model }) => cut(oneLine(model ?? "-"), WIDEST_MODEL)],
];

const widest = (cells: string[]): number => cells.reduce((most, cell) => Math.max(most, Bun.stringWidth(cell)), 0);

function formatList(rows: Row[], width: number, paint: Paint): string {
  const ids = ["ID", ...rows.map(({ id }) => String(id))];
  const titles = ["TITLE", ...rows.map(({ name, title }) => oneLine(name ? `[${name}] ${title}` : title))];
  const indent = widest(ids) + GAP;
  const columns = [ids];
  let room = width - indent;
  for (const [heading, cell] of DETAILS) {
    const column = [heading, ...rows.map(cell)];
    const left = room - widest(column) - GAP;
    if (left < Math.min(TITLE_ROOM, widest(titles))) break;
    columns.push(column);
    room = left;
  }
  columns.push(titles.map((title) => cut(title, Math.max(room, 1))));
  const [heading = [], ...cells] = ids.map((_, at) => columns.map((column) => column[at] ?? ""));
  const lines = formatTable(heading, cells, paint).split("\n");
  return lines
    .map((line, at) => {
      const snippet = oneLine(rows[at - 1]?.snippet ?? "");
      if (!snippet || line.endsWith(snippet)) return line;
      const margin = " ".repeat(indent);
      const fitted = Number.isFinite(width) ? wrap(snippet, width, margin) : margin + snippet;
      return [line, ...fitted.split("\n").map((part) => paint("dim", part))].join("\n");
    })
    .join("\n");
}

/** Prints the first `limit` of `found`, and says so if there are more. Nothing is cut to fit a pipe. */
export function reportList(found: Row[], limit: number, output: Output, reporter: Reporter): void {
  const conversations = found.slice(0, limit);
  const width = output.isTerminal ? output.columns() : Number.POSITIVE_INFINITY;
  reporter.result({ conversations }, formatList(conversations, width, reporter.paint));
  if (found.length > limit && !reporter.json) reporter.notice("There are more. --limit shows them.");
}
