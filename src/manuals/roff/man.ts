import { JOIN } from "./escapes.ts";
import type { Line } from "./interpreter.ts";
import { type Block, Outline } from "./outline.ts";
import { flattenTables, OPTION_ROW } from "./tables.ts";

const BULLET = /^(?:[•·*o+○–—-]|\d+[.)])$/;
const MAX_TAG_LINES = 24;
/** An option, a short phrase, or a command with its operands; never a sentence. */
const TAG_BEFORE_INDENT = /^-|^.{0,60}[^.:]$|^[a-z].{0,160}(?:[^.:]|\.\.\.)$/;

/** The words that a line prints, if it is text or a macro that only styles text. */
function printed({ macro, args }: Line): string | undefined {
  if (/^(?:|B|I|SM|SB)$/.test(macro)) return args.length > 0 ? args.join(" ") : undefined;
  if (/^(?:BR|BI|IB|IR|RB|RI)$/.test(macro)) return args.join("");
  const [first = "", second = "", third = ""] = args;
  if (macro === "MR") return `${first}(${second})${third}`;
  if (macro === "OP") return `[${args.join(" ")}]`;
  if (macro === "URL" || macro === "MTO") return (second || first) + third;
  if (macro === "UE" || macro === "ME") return first || undefined;
  return macro === "UR" || macro === "MT" || macro === "SY" ? first : undefined;
}

/** Reads the `man` dialect. */
export function readMan(lines: readonly Line[]): Block[] {
  const outline = new Outline();
  let awaited: "heading" | "subheading" | "tag" | undefined;
  let isFilled = true;
  let mayBeTag = false;
  let isInOptionTable = false;

  function write(text: string): void {
    if (!awaited && text.trim() === "") {
      outline.endParagraph();
      mayBeTag ||= !outline.isInEntry;
      return;
    }
    // Pages made from Markdown put a tab-indented description straight under its option.
    if (!awaited && text.startsWith("\t")) promoteToTag(/^-/);
    outline.write(text);
    if (text.endsWith(JOIN)) return;
    if (awaited === "heading") outline.startSection(outline.takeParagraph());
    else if (awaited === "tag") startItem(outline.takeParagraph());
    else if (awaited === "subheading") startSubsection(outline.takeParagraph());
    else if (!isFilled) outline.endParagraph();
    awaited = undefined;
  }

  function startItem(tag: string): void {
    if (tag.trim() === "") outline.endParagraph();
    else if (BULLET.test(tag.trim())) outline.startBullet();
    else outline.startEntry(tag);
    mayBeTag = false;
  }

  function startSubsection(title: string): void {
    outline.startSection(outline.heading, title);
    const namesCommand = /commands$/i.test(outline.heading) && /^[a-z]/.test(title);
    if (title.startsWith("-") || namesCommand) outline.startHeadingEntry(title);
  }

  /** DocBook and others write a tag as a short paragraph, followed by an indented one. */
  function promoteToTag(shape: RegExp): void {
    const { pending } = outline;
    const text = pending.length <= MAX_TAG_LINES ? pending.join(" ").trim() : undefined;
    // DocBook puts each spelling of an option on a line of its own.
    const isNextSpelling = outline.awaitsDescription && text?.startsWith("--");
    if ((mayBeTag || isNextSpelling) && text !== undefined && shape.test(text)) {
      outline.startEntry(outline.takeParagraph());
    }
    mayBeTag = false;
  }

  for (const line of flattenTables(lines)) {
    const { macro, args } = line;
    if (macro === "SY") outline.endParagraph();
    const text = printed(line);
    if (text !== undefined) write(text);
    else if (macro === "SH" || macro === "SS") {
      outline.endParagraph();
      awaited = macro === "SH" ? "heading" : "subheading";
      isFilled = mayBeTag = true;
      if (args.length > 0) write(args.join(" "));
    } else if (macro === "TP" || macro === "TQ") {
      // help2man sets a tag that shares the next one's text as a paragraph.
      promoteToTag(/^-\w, --[\w-]+$/);
      outline.endParagraph();
      awaited = "tag";
    } else if (macro === OPTION_ROW) {
      if (!outline.isInEntry || isInOptionTable) {
        outline.startEntry(args[0] ?? "");
        isInOptionTable = true;
      } else write(args[0] ?? "");
    } else if (macro === "TE") {
      if (isInOptionTable) outline.closeEntries();
      isInOptionTable = false;
    } else if (macro === "IP") {
      if (!args[0]) promoteToTag(/^-/);
      startItem(args[0] ?? "");
    } else if (/^(?:PP|LP|P|HP)$/.test(macro)) {
      outline.closeEntries();
      mayBeTag = true;
    } else if (macro === "RS") {
      promoteToTag(TAG_BEFORE_INDENT);
      outline.endParagraph();
      outline.depth++;
    } else if (macro === "RE") {
      outline.closeEntries(Math.max(1, outline.depth));
      outline.depth = Math.max(0, outline.depth - 1);
      mayBeTag = true;
    } else if (/^(?:br|sp|nf|fi|EX|EE)$/.test(macro) && !awaited) {
      if (macro === "br") promoteToTag(/^-\S*(?: \S+){0,3}$/);
      else if (macro !== "sp") isFilled = macro === "fi" || macro === "EE";
      outline.endParagraph();
      if (macro === "sp") mayBeTag ||= !outline.isInEntry;
    }
  }
  return outline.finish();
}
