import { addConversations } from "../../history/add.ts";
import type { Mask } from "../../history/imported.ts";
import { readJsonLines } from "../../history/json-lines.ts";
import { isDatabase, readRustDatabase } from "../../history/rust-database.ts";
import { readRustText } from "../../history/rust-text.ts";
import type { NewConversation } from "../../history/types.ts";
import { redact } from "../../input/masking/redact.ts";
import { decodeText, isEncodingGuessed } from "../../system/decode.ts";
import type { Machine } from "../../system/paths.ts";
import { counted } from "../../terminal/counted.ts";
import type { Reporter } from "../../terminal/reporter.ts";
import type { Source } from "./import-sources.ts";

/** The format is told by content. yo's own export is not masked, because it must come back as it left. */
function readSource({ label, bytes, path, modified }: Source, mask: Mask, reporter: Reporter): NewConversation[] {
  if (isDatabase(bytes)) return readRustDatabase(bytes, label, mask, path);
  const text = decodeText(bytes);
  const lines = text.split(text.trimEnd().includes("\n") ? "\n" : "\r");
  const conversations = /^\s*\{/.test(text)
    ? readJsonLines(lines, label)
    : readRustText(lines, label, (modified ?? new Date()).toISOString(), mask);
  if (isEncodingGuessed(bytes)) reporter.notice(`${label} is not clean Unicode, so its encoding was guessed.`);
  return conversations;
}

/** Reads every source before it stores any, so that a fault in one leaves the history as it was. */
export function importSources(sources: Source[], masks: boolean, machine: Machine, reporter: Reporter): void {
  let masked = 0;
  const mask: Mask = (text) => {
    const result = masks ? redact(text) : { text, count: 0 };
    masked += result.count;
    return result.text;
  };
  const conversations = sources.flatMap((source) => readSource(source, mask, reporter));
  const { added, extended, skipped, renamed } = addConversations(conversations, machine, (text) => reporter.warn(text));
  if (masked > 0 && added + extended > 0) {
    reporter.notice(`Masked ${counted(masked, "secret")}. The original still holds ${masked === 1 ? "it" : "them"}.`);
  }
  for (const { from, to } of renamed) reporter.notice(`The name ${from} was taken, so that conversation is now ${to}.`);
  const sentences = [
    `Imported ${counted(added, "conversation")}.`,
    extended > 0 && `Added new messages to ${extended}.`,
    skipped > 0 && `${skipped} ${skipped === 1 ? "was" : "were"} already here.`,
  ];
  const fields = { imported: added, extended, skipped, renamed, sources: sources.map(({ label }) => label) };
  reporter.result(fields, sentences.filter(Boolean).join(" "));
}
