import { roleNames } from "../ask/roles.ts";
import { chosenPrompt } from "../ask/system-prompt.ts";
import { YoError } from "../system/errors.ts";
import { type Chat, tell } from "./chat.ts";

export const NO_ROLE = "none";

function showRole(chat: Chat): void {
  const unnamed = chat.conversation.system ? "A system prompt is set." : "No role is set.";
  const now = chat.role ? `The role is ${chat.role}.` : unnamed;
  tell(chat, `${now} /role takes ${roleNames(chat.config).join(", ")} or ${NO_ROLE}.`);
}

/** A turn with no system prompt leaves the stored one in place, and `-c` would bring the role back. */
async function forgetStoredPrompt({ conversation, host, reporter, options }: Chat): Promise<void> {
  if (conversation.id === undefined || !options.keepsHistory) return;
  const { writeStore } = await import("../history/database.ts");
  const { rowWith, updateRow } = await import("../history/rows.ts");
  const warn = (text: string): void => reporter.warn(text);
  writeStore(host, warn, (database) => {
    const row = rowWith(database, "id", conversation.id);
    if (row) updateRow(database, { ...row, system: null });
  });
}

/** Changes the system prompt from the next message on. With no words, says which roles there are. */
export async function changeRole(chat: Chat, words: string): Promise<void> {
  const [name, ...rest] = words.split(/\s+/);
  if (!name) return showRole(chat);
  const to = rest.join(" ").replace(/^(?:--)?to /, "");
  if (name === "translate" && !to) {
    throw new YoError("usage", "The language is missing.", "Give one, such as: /role translate French");
  }
  if (name !== "translate" && to) throw new YoError("usage", "That is too many words.", "Usage: /role [name]");
  const role = name === NO_ROLE && !chat.config.roles.has(name) ? undefined : name;
  chat.conversation.system = chosenPrompt({ role, to }, chat);
  chat.role = role;
  tell(chat, role ? `The role is now ${role}.` : "No role is set now.");
  if (!role) await forgetStoredPrompt(chat);
}
