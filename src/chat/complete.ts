import { roleNames } from "../ask/roles.ts";
import { providerNames } from "../providers/catalog.ts";
import type { Completions } from "../terminal/keyboard/line-editor.ts";
import type { Chat } from "./chat.ts";
import { namesIn } from "./files.ts";
import { knownModels } from "./model.ts";
import { NO_ROLE } from "./role.ts";
import { SLASH_COMMANDS } from "./slash.ts";

function matching(line: string, start: string, words: readonly string[]): Completions {
  const candidates = [...new Set(words)].filter((word) => word.startsWith(start)).sort();
  return { from: line.length - start.length, candidates };
}

/** The text is one path that may hold spaces, or else its last word is. */
function completePath(chat: Chat, line: string, typed: string): Completions | undefined {
  for (const path of [typed, typed.slice(typed.lastIndexOf(" ") + 1)]) {
    const start = path.split(chat.host.platform === "win32" ? /[\\/]/ : "/").at(-1) ?? "";
    const names = namesIn(path.slice(0, path.length - start.length), start, chat.host);
    if (names.length > 0) return matching(line, start, names);
  }
  return undefined;
}

async function completeModel(chat: Chat, line: string, typed: string): Promise<Completions | undefined> {
  const [first = "", second, ...extra] = typed.split(/ +/);
  const providers = providerNames(chat.config);
  if (second === undefined) {
    const models = await knownModels(chat, chat.conversation.selection.entry.name);
    return matching(line, first, [...providers.map((name) => `${name} `), ...models]);
  }
  if (extra.length > 0 || !providers.includes(first)) return undefined;
  return matching(line, second, await knownModels(chat, first));
}

/** What Tab offers after `line`. */
export async function completeLine(chat: Chat, line: string): Promise<Completions | undefined> {
  const [, command, typed] = /^(\/[a-z]*)(?: +(.*))?$/.exec(line) ?? [];
  if (!command) return undefined;
  if (typed === undefined) {
    const names = SLASH_COMMANDS.map(({ name, takes }) => (takes ? `${name} ` : name));
    return matching(line, command, names);
  }
  if (command === "/file" || command === "/save") return completePath(chat, line, typed);
  if (command === "/role") return matching(line, typed, [...roleNames(chat.config), NO_ROLE]);
  if (command === "/copy") return matching(line, typed, ["code"]);
  return command === "/model" ? completeModel(chat, line, typed) : undefined;
}
