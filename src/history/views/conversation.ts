import { renderMarkdown } from "../../terminal/markdown/render.ts";
import { sanitize } from "../../terminal/sanitize.ts";
import type { Paint } from "../../terminal/style.ts";
import { wrap } from "../../terminal/wrap.ts";
import type { ConversationRecord, MessageRecord } from "../types.ts";
import { localTime, notesOn, oneLine, speakerOf } from "./labels.ts";
import { stepsOf } from "./steps.ts";

interface Look {
  paint: Paint;
  /** Undefined in a pipe, where text is neither wrapped nor rendered. */
  width?: number;
}

/** Only long lines are wrapped, and none is trimmed, because a question often holds code. */
function plain(text: string, { width }: Look): string {
  const lines = sanitize(text).trimEnd().split("\n");
  const fit = (line: string): string =>
    width && !/^\s/.test(line) && line.length * 2 > width ? wrap(line, width) : line;
  return lines.map(fit).join("\n");
}

function heading(title: string, detail: string, { paint, width = Infinity }: Look): string {
  return `${title}${Bun.stringWidth(`${title}  ${detail}`) > width ? "\n" : "  "}${paint("dim", detail)}`;
}

function formatMessage(message: MessageRecord, look: Look): string {
  const { paint, width } = look;
  const isAnswer = message.role === "assistant";
  const speaker = paint("bold", paint(isAnswer ? "green" : "cyan", speakerOf(message)));
  const body = (text: string): string =>
    isAnswer && width ? renderMarkdown(text, { paint, width }).trimEnd() : plain(text, look);
  return [
    heading(speaker, localTime(message.time), look),
    ...stepsOf(message).map(({ text, isTool }) => (isTool ? paint("dim", plain(`[${text}]`, look)) : body(text))),
    body(message.text),
    ...notesOn(message).map((note) => paint("yellow", `[${note}]`)),
  ]
    .filter(Boolean)
    .join("\n");
}

export function formatConversation({ id, name, title, system, messages }: ConversationRecord, look: Look): string {
  const { paint } = look;
  return [
    paint("bold", plain(oneLine(`#${id}${name ? ` [${name}]` : ""} ${title}`), look)),
    ...(system ? [`${paint("bold", paint("magenta", "System"))}\n${plain(system, look)}`] : []),
    ...messages.map((message) => formatMessage(message, look)),
  ].join("\n\n");
}
