import { openConversation } from "../ask/conversation.ts";
import { type ModelFlags, resolveOptions } from "../ask/options.ts";
import { lastAttachments } from "../ask/recall.ts";
import { openContext, withCalls } from "../context.ts";
import { textOf } from "../message.ts";
import { requireModel } from "../providers/select.ts";
import { YoError } from "../system/errors.ts";
import type { Host } from "../system/host.ts";
import { Keyboard } from "../terminal/keyboard/keyboard.ts";
import { editLine } from "../terminal/keyboard/line-editor.ts";
import type { Reporter } from "../terminal/reporter.ts";
import { type Chat, tell, typedPart } from "./chat.ts";
import { completeLine } from "./complete.ts";
import { attach } from "./files.ts";
import { greet } from "./greeting.ts";
import { inputLines } from "./lines.ts";
import { obey } from "./slash.ts";

const PROMPT = "> ";

/** The space keeps a message that starts with ! from running when it is recalled. */
const asMessage = (text: string): string => text.replace(/^!/, " !");

async function openChat(flags: ModelFlags, host: Host, reporter: Reporter): Promise<Chat> {
  const context = await openContext(host, reporter, flags);
  const options = await resolveOptions(flags, context);
  if (!options.readsStdin && host.stdin.kind() !== "terminal") {
    throw new YoError("usage", "A chat reads its messages from standard input.", "Leave out --no-stdin.");
  }
  const selection = await withCalls(context, (call) => requireModel(context.config, options.wanted, call));
  const chat: Chat = {
    ...context,
    options,
    conversation: { ...(await openConversation(options, context)), selection },
    role: options.role,
    attachments: await lastAttachments(options, context),
    listedModels: new Map(),
  };
  await attach(chat, options.files);
  return chat;
}

/** Acts on one line, and reports a failure instead of throwing it. */
async function attempt(chat: Chat, line: string, isTyped = false): Promise<YoError | undefined> {
  try {
    await obey(chat, line, isTyped);
    return undefined;
  } catch (error) {
    if (!(error instanceof YoError)) throw error;
    chat.reporter.failure(error);
    return error;
  }
}

/** One line from a person, with a blank row on each side of what it prints. */
async function respond(chat: Chat, line: string, isTyped = false): Promise<void> {
  const { stderr } = chat.host;
  stderr.write("\n");
  const failure = await attempt(chat, line, isTyped);
  if (failure?.code === "interrupted") tell(chat, "Stopped.");
  else if (failure?.exitCode === 1 && !failure.partialText && chat.unanswered !== undefined) {
    tell(chat, "Your message is kept: /retry sends it again, and Up or /edit changes it.");
  }
  if (!chat.isOver) stderr.write("\n");
}

async function talkWithEditor(chat: Chat, keyboard: Keyboard): Promise<void> {
  const recall = chat.conversation.exchanges
    .flat()
    .filter(({ role }) => role === "user")
    .map((message) => asMessage(typedPart(textOf(message))));
  const remember = (text: string | undefined): void => {
    if (text?.trim() && text !== recall.at(-1)) recall.push(text);
  };
  const prompt = chat.reporter.paintAside("cyan", chat.reporter.paintAside("bold", PROMPT));
  while (!chat.isOver) {
    const { outcome, text, startsPasted } = await editLine(keyboard, {
      prompt,
      recall,
      isProse: true,
      // What is about to run has to be seen.
      foldsPastes: (line) => !line.startsWith("!"),
      complete: (line) => completeLine(chat, line),
    });
    if (outcome === "ended") return;
    remember(startsPasted ? asMessage(text) : text);
    if (outcome === "cancelled" && !text) tell(chat, "Ctrl-D or /exit leaves.");
    if (outcome === "cancelled" || !text.trim()) continue;
    await respond(chat, text, !startsPasted);
    // A message from /edit was never typed here.
    remember(chat.unanswered && asMessage(chat.unanswered));
  }
}

/** For a terminal that cannot move its cursor, and so does its own editing. */
async function talkPlainly(chat: Chat): Promise<void> {
  const { stdin, stderr } = chat.host;
  stderr.write(PROMPT);
  for await (const line of inputLines(stdin, chat.reporter)) {
    if (line.trim()) await respond(chat, line);
    if (chat.isOver) return;
    stderr.write(PROMPT);
  }
  stderr.write("\n");
}

/** Goes on after a failure, and returns the exit code of the last one. */
async function answerEachLine(chat: Chat): Promise<number> {
  let exitCode = 0;
  for await (const line of inputLines(chat.host.stdin, chat.reporter)) {
    const failure = line.trim() ? await attempt(chat, line.trimEnd()) : undefined;
    exitCode = failure?.exitCode ?? exitCode;
    if (chat.isOver || failure?.code === "interrupted") break;
  }
  return exitCode;
}

/** A conversation from start to end. Returns the exit code. */
export async function runChat(flags: ModelFlags, host: Host, reporter: Reporter): Promise<number> {
  const chat = await openChat(flags, host, reporter);
  if (host.stdin.kind() !== "terminal") return answerEachLine(chat);
  chat.keyboard = Keyboard.open(chat.host);
  try {
    await greet(chat);
    await (chat.keyboard ? talkWithEditor(chat, chat.keyboard) : talkPlainly(chat));
  } finally {
    chat.keyboard?.close();
  }
  if (chat.conversation.id !== undefined) tell(chat, `To pick this up again: yo chat -C ${chat.conversation.id}`);
  return 0;
}
