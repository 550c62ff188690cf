import { isUtf8 } from "node:buffer";
import PostalMime, { decodeWords, type Email } from "postal-mime";
import { decodeText } from "../system/decode.ts";
import { messageOf, YoError } from "../system/errors.ts";
import type { Reporter } from "../terminal/reporter.ts";
import { MBOX_LINE } from "./is-mail.ts";

/** These describe the encoding, which is undone. */
const MIME_HEADER = /^(?:mime-version|content-type|content-transfer-encoding)$/;
/** Signatures and the records of spam filters, which can outweigh the message. */
const isOpaque = (key: string, value: string): boolean => /^(?:x-|arc-|dkim-)/.test(key) && /[\w+/=]{60}/.test(value);
const MAX_NAMES = 10;

function messagesOf(bytes: Buffer): Buffer[] {
  const text = bytes.toString("latin1").replace(/^\xef\xbb\xbf/, "");
  if (!MBOX_LINE.test(text)) return [Buffer.from(text, "latin1")];
  // Writers put > before a body's line that starts with "From ".
  return text
    .split(new RegExp(`${MBOX_LINE.source}(?=[!-9;-~]+:)`, "m"))
    .filter(Boolean)
    .map((message) => Buffer.from(message.replace(/^>(>*From )/gm, "$1"), "latin1"));
}

/** The parser takes a message that names no encoding for UTF-8. */
const lacksEncoding = (message: Buffer): boolean =>
  !isUtf8(message) && !/charset\s*=/i.test(message.toString("latin1"));

function attachmentNames({ attachments }: Email): string[] {
  return attachments.map(({ filename, mimeType }) => filename || `an unnamed ${mimeType}`);
}

async function messageText(email: Email): Promise<string> {
  const headers = email.headers
    .filter(({ key, value }) => !MIME_HEADER.test(key) && !isOpaque(key, value))
    .map(({ originalKey, value }) => `${originalKey}: ${decodeWords(value)}`);
  const names = attachmentNames(email);
  if (names.length > 0) headers.push(`Attachments (not included): ${names.join(", ")}`);
  const plain = email.text?.trim() ?? "";
  const rich = email.html ? (await import("./html.ts")).readableText(email.html) : "";
  // The plain part is sometimes only a line that points to the HTML one.
  return `${headers.join("\n")}\n\n${plain.length * 2 < rich.length ? rich : plain}`;
}

function listed(names: string[]): string {
  const more = names.length - MAX_NAMES;
  return names.slice(0, MAX_NAMES).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** The headers and decoded body of an eml file, or of each message in an mbox file. */
export async function mailText(bytes: Buffer, label: string, reporter: Reporter): Promise<string> {
  const texts: string[] = [];
  const attached: string[] = [];
  const notices = new Set<string>();
  for (const message of messagesOf(bytes)) {
    const isGuessed = lacksEncoding(message);
    const email = await PostalMime.parse(isGuessed ? decodeText(message) : message).catch((cause: unknown) => {
      const hint = "Copy its text from a mail program instead.";
      throw new YoError("input", `${label} is mail that cannot be read: ${messageOf(cause)}`, hint, { cause });
    });
    const text = await messageText(email);
    texts.push(text);
    attached.push(...attachmentNames(email));
    const type = email.headers.find(({ key }) => key === "content-type")?.value ?? "";
    const boundary = /^multipart\/.*\bboundary="?([^";]+)/is.exec(type)?.[1];
    if (boundary && !message.includes(`--${boundary}--`)) notices.add("has a message that is cut short.");
    if (isGuessed) notices.add("has a message that names no encoding, so one was guessed.");
    if (text.includes("\ufffd")) notices.add("has characters that could not be decoded.");
    if (email.headers.some(({ key, value }) => isOpaque(key, value))) {
      notices.add("has signature and spam-filter headers, which were left out.");
    }
  }
  if (attached.length > 0) notices.add(`has attachments, which were left out: ${listed(attached)}.`);
  for (const notice of notices) reporter.notice(`${label} ${notice}`);
  return texts.join("\n\n---\n\n");
}
