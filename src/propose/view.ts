import type { Context } from "../context.ts";
import { renderMarkdown } from "../terminal/markdown/render.ts";
import { partsView } from "../terminal/parts-view.ts";
import { wrap } from "../terminal/wrap.ts";
import type { Proposal } from "./proposal.ts";

/** The menu, and the lines that ask for a yes. */
const ROWS_BELOW = 4;
const TAB_CELLS = " ".repeat(8);

function heightOf(text: string, width: number): number {
  const rowsOf = (line: string): number => Math.ceil(Bun.stringWidth(line.replaceAll("\t", TAB_CELLS)) / width) || 1;
  return text.split("\n").reduce((rows, line) => rows + rowsOf(line), 0);
}

const paragraphs = (...parts: string[]): string => parts.filter(Boolean).join("\n\n");

/** The command and what is wrong with it, laid out so that the command is in sight of the menu. */
export function proposalView(
  { command, prose, check, warnings }: Proposal,
  { showsProse, showsParts, note }: { showsProse: boolean; showsParts: boolean; note?: string },
  { host, reporter }: Context,
): string {
  const { paint } = reporter;
  const width = host.stdout.columns();
  const fits = (text: string): boolean => heightOf(text, width) + ROWS_BELOW <= host.stdout.rows();
  const intro = showsProse ? renderMarkdown(reporter.clean(prose), { paint, width }).trimEnd() : "";
  // Left for the terminal to wrap, because a line break of ours would read as a second command.
  const line = paint("bold", command);
  const parts = showsParts ? partsView(check.annotation.parts, { paint, width }) : "";
  const alerts = [
    ...warnings.map((warning) => `${paint("yellow", "Warning:")} ${reporter.clean(warning)}`),
    ...(check.risk === "high" ? [`${paint("red", "High risk:")} ${reporter.clean(check.reasons.join("; "))}.`] : []),
    ...(note ? [`${paint("yellow", "Note:")} ${note}`] : []),
  ]
    .map((alert) => wrap(alert, width))
    .join("\n");
  if (fits(paragraphs(line, parts, alerts))) return paragraphs(intro, line, parts, alerts);
  const scroll = fits(paragraphs(line, alerts))
    ? ""
    : wrap(paint("yellow", "Scroll up to read the whole command."), width);
  return paragraphs(intro, parts, line, alerts, scroll);
}
