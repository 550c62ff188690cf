import { existsSync } from "node:fs";
import { join } from "node:path";
import { localPath } from "../input/file.ts";
import { type Message, partsOfType, textOf } from "../message.ts";
import { writeFileAtomic } from "../system/atomic-file.ts";
import { YoError } from "../system/errors.ts";
import { tryStat } from "../system/stat.ts";
import { sanitize } from "../terminal/sanitize.ts";
import { type Chat, tell } from "./chat.ts";
import { confirm } from "./confirm.ts";

function section(message: Message): string {
  const parts = [
    `## ${message.role === "user" ? "You" : "Assistant"}`,
    sanitize(textOf(message)).trimEnd(),
    ...partsOfType(message, "image").map(() => "(an image)"),
  ];
  return `${parts.join("\n\n")}\n`;
}

function unusedName(folder: string): string {
  for (let count = 1; ; count++) {
    const path = join(folder, count === 1 ? "yo-chat.md" : `yo-chat-${count}.md`);
    if (!existsSync(path)) return path;
  }
}

async function mayReplace(chat: Chat, path: string): Promise<boolean> {
  if (!chat.keyboard) throw new YoError("usage", `${path} exists, so nothing was saved.`, "Give another name.");
  chat.keyboard.screen.write(`${chat.reporter.clean(path)} exists.\n`);
  return confirm(chat.keyboard, "Replace it?");
}

/** Writes the conversation as Markdown, to the file named or to a new one in the folder named. */
export async function saveConversation(chat: Chat, words: string): Promise<void> {
  const messages = chat.conversation.exchanges.flat().filter((message) => textOf(message).trim());
  if (messages.length === 0) throw new YoError("usage", "There is nothing to save.", "Send a message first.");
  const given = localPath(words.replace(/^(["'])(.*)\1$/, "$2") || ".", chat.host.env);
  const path = given.endsWith("/") || tryStat(given)?.isDirectory() ? unusedName(given) : given;
  if (existsSync(path) && !(await mayReplace(chat, path))) return tell(chat, "Nothing was saved.");
  writeFileAtomic(path, messages.map(section).join("\n"), 0o600);
  tell(chat, `Saved to ${path}.`);
}
