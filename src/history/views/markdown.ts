import { sanitize } from "../../terminal/sanitize.ts";
import type { ConversationRecord } from "../types.ts";
import { notesOn, oneLine, speakerOf } from "./labels.ts";
import { stepsOf } from "./steps.ts";

const literal = (text: string): string => oneLine(text).replace(/[\\`*_[\]<>#&~]/g, "\\$&");

/** Closes a code block that was cut off, which would otherwise swallow the rest of the document. */
function body(text: string): string {
  const clean = sanitize(text).trimEnd();
  let open: string | undefined;
  for (const [, fence = "", after = ""] of clean.matchAll(/^ {0,3}(`{3,}(?!.*`)|~{3,})(.*)$/gm)) {
    if (!open) open = fence;
    else if (fence.startsWith(open) && !after.trim()) open = undefined;
  }
  return open ? `${clean}\n${open}` : clean;
}

/** A document for people to read. It cannot be imported. */
export function toMarkdown({ id, name, title, system, created, messages }: ConversationRecord): string {
  const blocks = [
    `# ${literal(title)}`,
    `Conversation ${id}${name ? ` (${literal(name)})` : ""}, started ${created.slice(0, 16).replace("T", " ")} UTC`,
    ...(system ? ["## System", body(system)] : []),
    ...messages.flatMap((message) => [
      `## ${literal(speakerOf(message))}`,
      ...stepsOf(message).map(({ text, isTool }) => (isTool ? `*(${literal(text)})*` : body(text))),
      body(message.text),
      ...notesOn(message).map((note) => `*(${literal(note)})*`),
    ]),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n\n`;
}
