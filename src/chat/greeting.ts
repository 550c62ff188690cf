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
  const { host, reporter, thread, options } = chat;
  const turns = thread.messages.filter(({ role }) => role === "user").length;
  const name = thread.name ? `"${thread.name}"` : `conversation ${thread.id}`;
  tell(chat, `Continuing ${name} after ${counted(turns, "turn")}:`);
  const width = host.stderr.columns();
  for (const { role, text } of thread.messages.slice(-2)) {
    host.stderr.write("\n");
    if (role === "user") {
      const question = opening(reporter.clean(typedPart(text)), width - 4, QUESTION_ROWS);
      host.stderr.write(`${reporter.paintAside("dim", `> ${wrap(question, width, "  ").slice(2)}`)}\n`);
    } else {
      // An old answer is no result of this run, so it goes to standard error.
      const view = new AnswerView({ ...host, stdout: host.stderr }, reporter, { showsText: true, raw: options.raw });
      await view.text(opening(text, width, ANSWER_ROWS) || "(no answer)");
      await view.end();
    }
  }
}

/** Says who is answering, and where a resumed conversation left off. */
export async function greet(chat: Chat): Promise<void> {
  if (chat.reporter.verbosity < 0) return;
  tell(chat, `Chatting with ${modelName(chat)}. /help lists commands; Ctrl-D leaves.`);
  if (chat.thread.messages.length > 0) await showLastExchange(chat);
  if (chat.attachments.length > 0) tellAttached(chat);
  chat.host.stderr.write("\n");
}
