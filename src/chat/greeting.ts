import { textOf } from "../message.ts";
import { AnswerView } from "../terminal/answer-view.ts";
import { counted } from "../terminal/counted.ts";
import { wrap } from "../terminal/wrap.ts";
import { type Chat, tell, typedPart } from "./chat.ts";
import { tellAttached } from "./files.ts";
import { modelName } from "./model.ts";

const QUESTION_ROWS = 2;
const ANSWER_ROWS = 6;

/** As much of a text as fills about `rows` rows. */
function opening(text: string, width: number, rows: number): string {
  const whole = text.trim();
  const lines = whole.split("\n", rows).join("\n");
  if (lines.length > width * rows)
    return `${lines
      .slice(0, width * rows)
      .replace(/\s+\S{0,20}$/, "")
      .toWellFormed()}…`;
  return lines === whole ? whole : `${lines.replace(/\s*(?:```|~~~)\w+$/, "").trimEnd()}\n…`;
}

async function showLastExchange(chat: Chat): Promise<void> {
  const { host, reporter, conversation, options } = chat;
  const { exchanges } = conversation;
  const name = conversation.name ? `"${conversation.name}"` : `conversation ${conversation.id}`;
  tell(chat, `Continuing ${name} after ${counted(exchanges.length, "turn")}:`);
  const width = host.stderr.columns();
  const last = exchanges.at(-1) ?? [];
  // The question and its answer, without any steps between them.
  for (const message of last.filter((_, at) => at === 0 || at === last.length - 1)) {
    const text = textOf(message);
    host.stderr.write("\n");
    if (message.role === "user") {
      const question = opening(reporter.clean(typedPart(text)), width - 4, QUESTION_ROWS);
      host.stderr.write(`${reporter.paintAside("dim", `> ${wrap(question, width, "  ").slice(2)}`)}\n`);
    } else {
      // An old answer is no result of this run, so it goes to standard error.
      const view = new AnswerView({ ...host, stdout: host.stderr }, reporter, { showsText: true, raw: options.isRaw });
      await view.text(opening(text, width, ANSWER_ROWS) || "(no answer)");
      await view.end();
    }
  }
}

/** Says who is answering, and where a resumed conversation left off. */
export async function greet(chat: Chat): Promise<void> {
  if (chat.reporter.verbosity < 0) return;
  tell(chat, `Chatting with ${modelName(chat)}. /help lists commands; Ctrl-D leaves.`);
  if (chat.conversation.exchanges.length > 0) await showLastExchange(chat);
  if (chat.attachments.length > 0) tellAttached(chat);
  chat.host.stderr.write("\n");
}
