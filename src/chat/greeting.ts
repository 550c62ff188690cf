import { wrap } from "../terminal/wrap.ts";
import { type Chat, tell, typedPart } from "./chat.ts";
import { tellAttached } from "./files.ts";
import { modelName } from "./model.ts";

/** The first rows of a text, as one paragraph. */
function opening(text: string, width: number, most: number): string {
  const words = text.replace(/^ *(?:```|~~~).*$/gm, "").replace(/\s+/g, " ");
  // Room is left for the ellipsis.
  const rows = wrap(words.trim().slice(0, width * (most + 1)), width - 1).split("\n");
  return rows.slice(0, most).join("\n") + (rows.length > most ? "…" : "");
}

function showLastExchange(chat: Chat): void {
  const { host, reporter, thread } = chat;
  const turns = thread.messages.filter(({ role }) => role === "user").length;
  const name = thread.name ? `"${thread.name}"` : `conversation ${thread.id}`;
  tell(chat, `Continuing ${name} after ${turns} turn${turns === 1 ? "" : "s"}:`);
  const width = host.stderr.columns();
  const shown = thread.messages.slice(-2).map(({ role, text }) => {
    if (role === "assistant") return opening(reporter.clean(text), width, 3) || "(no answer)";
    return `> ${opening(reporter.clean(typedPart(text)), width - 2, 2).replaceAll("\n", "\n  ")}`;
  });
  host.stderr.write(`\n${shown.join("\n\n")}\n`);
}

/** Says who is answering, and where a resumed conversation left off. */
export function greet(chat: Chat): void {
  if (chat.reporter.verbosity < 0) return;
  tell(chat, `Chatting with ${modelName(chat)}. /help lists commands; Ctrl-D leaves.`);
  if (chat.thread.messages.length > 0) showLastExchange(chat);
  if (chat.attachments.length > 0) tellAttached(chat);
  chat.host.stderr.write("\n");
}
