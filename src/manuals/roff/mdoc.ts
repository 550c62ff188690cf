import { JOIN } from "./escapes.ts";
import type { Line } from "./interpreter.ts";
import { inlineWords, isInlineMacro } from "./mdoc-inline.ts";
import { type Block, Outline } from "./outline.ts";
import { flattenTables, OPTION_ROW } from "./tables.ts";

const TAGGED_LIST = /^-(?:tag|hang|ohang|inset|diag)$/;
const MAX_NAME_LENGTH = 100;

/** Reads the `mdoc` dialect of BSD and macOS. */
export function readMdoc(lines: readonly Line[]): Block[] {
  const outline = new Outline();
  const listIsTagged: boolean[] = [];
  let pageName = "";
  let isInTag = false;
  let isSpaced = true;
  let followsUnspaced = false;

  function writeMacros(tokens: readonly string[]): void {
    for (const word of inlineWords(tokens, pageName)) {
      if (followsUnspaced) outline.write(JOIN);
      outline.write(word);
      followsUnspaced = !isSpaced;
    }
    if (tokens.includes("Xc")) endTag();
  }

  function endTag(): void {
    if (isInTag) outline.startEntry(outline.takeParagraph());
    isInTag = false;
  }

  for (const { macro, args } of flattenTables(lines)) {
    if (macro === "Nm") {
      pageName ||= (args[0] ?? "").slice(0, MAX_NAME_LENGTH);
      if (outline.heading === "SYNOPSIS") outline.endParagraph();
    }
    if (macro === "" || macro === OPTION_ROW) outline.write(args.join(" "));
    else if (isInlineMacro(macro)) {
      if (macro !== "An" || !args[0]?.startsWith("-")) writeMacros([macro, ...args]);
    } else if (macro === "Sh") outline.startSection(args.join(" "));
    else if (macro === "Ss") outline.startSection(outline.heading, args.join(" "));
    else if (macro === "Nd") outline.write(`- ${args.join(" ")}`);
    else if (macro === "Dl" || macro === "D1") writeMacros(args);
    else if (macro === "Sm") {
      isSpaced = args[0] ? args[0] === "on" : !isSpaced;
      followsUnspaced = false;
    } else if (macro === "Bl") {
      outline.endParagraph();
      outline.depth = listIsTagged.push(args.some((arg) => TAGGED_LIST.test(arg)));
    } else if (macro === "El") {
      outline.closeEntries();
      listIsTagged.pop();
      outline.depth = listIsTagged.length;
    } else if (macro === "It") {
      outline.endParagraph();
      isInTag = listIsTagged.at(-1) ?? false;
      writeMacros(args);
      if (!args.includes("Xo")) endTag();
    } else if (/^(?:Pp|Lp|Bd|Ed|br|sp)$/.test(macro)) outline.endParagraph();
  }
  return outline.finish();
}
