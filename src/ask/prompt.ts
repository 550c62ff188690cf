import type { Attachment, TextAttachment } from "../input/attachment.ts";
import { type ImagePart, type Message, textMessage } from "../message.ts";

/** What the user is asking, before it is masked and sent. */
export interface Prompt {
  message: Message;
  /** The part to look up in the manuals: the question without its attachments. */
  searched: string;
  /** For the history, where the message's first line would say little. */
  title?: string;
  /** A command's own system prompt, which takes the default's place for this exchange alone. */
  rules?: string;
  /** Whether `searched` is a task for `yo cmd`, which recipes may help with. */
  isTask?: boolean;
  /** Whether the exchange takes the place of the conversation's last one. */
  isRetry?: boolean;
}

/** Piped text that is longer, or of several lines, is a document rather than a question. */
const SHORT_QUESTION = /^.{1,1000}$/;

/** The fence is longer than any in the text, so that a file cannot end its own block. */
function layOut({ name, text }: TextAttachment): string {
  if (name === undefined) return text;
  let fence = "```";
  for (const [run] of text.matchAll(/`{3,}/g)) if (run.length >= fence.length) fence = `${run}\``;
  return `File: ${name.replace(/\p{Cc}/gu, " ")}\n${fence}\n${text.replace(/\n$/, "")}\n${fence}`;
}

/** Undefined when there is nothing to send. */
export function composePrompt(words: string, attachments: readonly Attachment[]): Prompt | undefined {
  const texts = attachments.filter((attachment) => attachment.kind === "text");
  const images = attachments
    .filter((attachment) => attachment.kind === "image")
    .map(
      ({ mediaType, bytes }): ImagePart => ({
        type: "image",
        mediaType,
        base64: Buffer.from(bytes).toString("base64"),
      }),
    );
  const text = [words, ...texts.map(layOut)].filter((part) => part.trim()).join("\n\n");
  if (!text && images.length === 0) return undefined;
  const piped = texts.find(({ name }) => name === undefined)?.text ?? "";
  return {
    // Some providers refuse an empty text beside an image.
    message: textMessage("user", text || "Here is an image.", images),
    searched: words.trim() || (SHORT_QUESTION.exec(piped.trim())?.[0] ?? ""),
  };
}
