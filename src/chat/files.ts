import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describeWeight } from "../ask/weight.ts";
import type { Attachment } from "../input/attachment.ts";
import { localPath } from "../input/file.ts";
import { gatherInput } from "../input/gather.ts";
import { pastLimit, TextBudget } from "../input/limits.ts";
import { interrupted, YoError } from "../system/errors.ts";
import type { Host } from "../system/host.ts";
import { tryStat } from "../system/stat.ts";
import { type Chat, requestContext, tell } from "./chat.ts";

const MOST_NAMED = 5;

/** The whole text if that names a file, and otherwise its words, quoted as a terminal quotes a dropped file. */
function pathsIn(text: string, { env, platform }: Host): string[] {
  if (tryStat(localPath(text, env))) return [text];
  const words = text.match(/(?:"[^"]*"|'[^']*'|\\ |\S)+/g) ?? [];
  const quoting = platform === "win32" ? /"([^"]*)"|'([^']*)'/g : /"([^"]*)"|'([^']*)'|\\(.)/g;
  return words.map((word) => word.replace(quoting, platform === "win32" ? "$1$2" : "$1$2$3"));
}

function listOf(attachments: readonly Attachment[]): string {
  const names = attachments.slice(0, MOST_NAMED).map(({ name }) => name);
  const more = attachments.length - names.length;
  return names.join(", ") + (more > 0 ? ` and ${more} more` : "");
}

export function tellAttached(chat: Chat): void {
  const { attachments } = chat;
  tell(chat, attachments.length > 0 ? `The next message will carry ${listOf(attachments)}.` : "Nothing is attached.");
}

/** Ctrl-C gives up on a slow address, and not on the chat. */
function read(chat: Chat, files: string[]): Promise<Attachment[]> {
  const { host, reporter } = requestContext(chat);
  return host.interruptible((signal) => {
    const stopped = new Promise<never>((_, reject) => signal.addEventListener("abort", () => reject(interrupted())));
    return Promise.race([gatherInput({ files, stdin: false, hasQuestion: true }, host, reporter), stopped]);
  });
}

export async function attach(chat: Chat, files: string[]): Promise<void> {
  if (files.includes("-")) {
    throw new YoError("usage", "A chat reads its messages from standard input.", "Name a file instead of -.");
  }
  const added = await read(chat, files);
  const names = new Set(added.map(({ name }) => name));
  const all = [...chat.attachments.filter(({ name }) => !names.has(name)), ...added];
  const limit = new TextBudget();
  const bytes = all.reduce((sum, next) => sum + (next.kind === "text" ? Buffer.byteLength(next.text) : 0), 0);
  if (bytes > limit.bytes) throw pastLimit("The text for the next message", limit);
  chat.attachments = all;
  const weight = describeWeight(all);
  if (weight) requestContext(chat).reporter.notice(weight);
}

export async function attachTyped(chat: Chat, text: string): Promise<void> {
  if (text) await attach(chat, pathsIn(text, chat.host));
  tellAttached(chat);
}

/** The names in a folder, as typed, that start with `start`. A folder's ends in a slash. */
export function namesIn(folder: string, start: string, { env }: Host): string[] {
  const path = localPath(folder || ".", env);
  try {
    return readdirSync(path)
      .filter((name) => name.startsWith(start) && (start !== "" || !name.startsWith(".")))
      .map((name) => (tryStat(join(path, name))?.isDirectory() ? `${name}/` : name));
  } catch {
    return [];
  }
}
