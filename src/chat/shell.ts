import { lastAnswer } from "../ask/conversation.ts";
import { copyResult } from "../ask/report.ts";
import { forCommands } from "../context.ts";
import { redact } from "../input/masking/redact.ts";
import { withoutTerminalCodes } from "../input/terminal-log.ts";
import { textOf } from "../message.ts";
import { decide } from "../propose/dialog.ts";
import { proposalIn } from "../propose/propose.ts";
import { shellChangeIn } from "../shell/lasting.ts";
import { runInShell } from "../shell/run.ts";
import { YoError } from "../system/errors.ts";
import { counted } from "../terminal/counted.ts";
import type { Keyboard } from "../terminal/keyboard/keyboard.ts";
import { type Chat, tell } from "./chat.ts";
import { confirm } from "./confirm.ts";
import { tellAttached } from "./files.ts";

const MOST_ATTACHED = 32_000;
/** Far more than is attached, so that a secret which straddles the cut is still seen whole and masked. */
const MOST_HELD = 500_000;
const LONGEST_NAME = 60;
const INTERRUPTED = 130;
const NOT_FOUND = 127;
const AS_MESSAGE = "To send a line that starts with ! as a message, put a space before it.";

function noteOn(line: string): string | undefined {
  const change = shellChangeIn(line);
  return change && `Each command runs in a new shell, so the effect of "${change}" ends with it.`;
}

/** The last whole lines that fit. */
function ending(text: string): string {
  if (text.length <= MOST_ATTACHED) return text;
  return text.slice(-MOST_ATTACHED).replace(/^.*\n/, "").toWellFormed();
}

async function offerOutput(chat: Chat, keyboard: Keyboard, line: string, printed: string, code: number): Promise<void> {
  const plain = withoutTerminalCodes(printed).trimEnd();
  if (!plain && code === 0) return tell(chat, "It printed nothing.");
  const { text, count } = chat.options.masksSecrets ? redact(plain) : { text: plain, count: 0 };
  const output = ending(text);
  const isCut = output !== text || printed.length >= MOST_HELD;
  const facts = [
    code !== 0 && `Exit code ${code}.`,
    isCut && `Only the last ${counted(output.split("\n").length, "line")} can be attached.`,
    count > 0 && `Masked ${counted(count, "secret")}.`,
  ].filter(Boolean);
  if (facts.length > 0) tell(chat, facts.join(" "));
  if (!(await confirm(keyboard, "Attach the output?"))) return;
  const log = [`$ ${line}`, isCut && "[earlier output left out]", output, `[exit code ${code}]`].filter(Boolean);
  // A secret that was cut in half would no longer be masked.
  const name = line.length > LONGEST_NAME || line.includes("\n") ? "a command" : line;
  chat.attachments.push({ kind: "text", name: `the output of ${name}`, text: log.join("\n") });
  tellAttached(chat);
}

async function run(chat: Chat, keyboard: Keyboard, line: string): Promise<{ printed: string; code: number }> {
  let printed = "";
  const onOutput = (text: string): void => {
    keyboard.screen.write(text);
    printed += text;
    if (printed.length > MOST_HELD * 2) printed = printed.slice(-MOST_HELD);
  };
  const code = await keyboard.lend(() => runInShell(line, chat.bareHost, { onOutput }));
  // The next prompt would erase an unfinished row, such as the terminal's own ^C.
  if (code === INTERRUPTED || (printed && !printed.endsWith("\n"))) keyboard.screen.write("\n");
  return { printed, code };
}

/** `!command`. */
export async function runTyped(chat: Chat, keyboard: Keyboard, line: string): Promise<void> {
  if (!line) throw new YoError("usage", "There is no command after the !.", "Give one, such as: !git status");
  const { printed, code } = await run(chat, keyboard, line);
  const note = code === NOT_FOUND ? AS_MESSAGE : noteOn(line);
  if (note) tell(chat, note);
  await offerOutput(chat, keyboard, line, printed, code);
}

/** `/run`. */
export async function runAnswer(chat: Chat): Promise<void> {
  const { keyboard } = chat;
  if (!keyboard)
    throw new YoError("usage", "/run needs a terminal that can read keys.", "/copy code copies the command.");
  const answer = lastAnswer(chat.conversation);
  if (!answer) throw new YoError("usage", "There is no answer to take a command from.", "Send a message first.");
  if (answer.finish && answer.finish !== "stop") {
    throw new YoError("usage", "The last answer did not finish, so its command may be cut.", "/retry asks again.");
  }
  const context = forCommands(chat);
  const proposal = await proposalIn(textOf(answer), context.host);
  if (!proposal) throw new YoError("usage", "The last answer has no command.", "To run one of your own: !command");
  const { choice, command } = await decide({ ...proposal, prose: "" }, keyboard, context, { noteOn });
  if (choice === "copy") return void (await copyResult(command, context));
  if (choice !== "run") return tell(chat, "Nothing was run.");
  const { printed, code } = await run(chat, keyboard, command);
  await offerOutput(chat, keyboard, command, printed, code);
}
