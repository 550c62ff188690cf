import { existsSync } from "node:fs";
import { codeBlocks, mainCode } from "../ask/code-block.ts";
import { lastAnswer, newConversation } from "../ask/conversation.ts";
import { copyResult } from "../ask/report.ts";
import { textOf } from "../message.ts";
import { YoError } from "../system/errors.ts";
import { nearest } from "../system/suggest.ts";
import { CLEAR_SCREEN } from "../terminal/keyboard/line-view.ts";
import { definitionList } from "../terminal/wrap.ts";
import { type Chat, retry, sendMessage, tell } from "./chat.ts";
import { composeInEditor } from "./compose.ts";
import { attachTyped, tellAttached } from "./files.ts";
import { changeModel } from "./model.ts";
import { changeRole } from "./role.ts";
import { saveConversation } from "./save.ts";

interface SlashCommand {
  name: string;
  /** How help shows its arguments. Without this it takes none. */
  takes?: string;
  summary: string;
  run(chat: Chat, words: string): Promise<void> | void;
}

const KEYS = [
  ["!command", "Run a command, and offer its output to the conversation"],
  ["Alt-Enter", "Start another line. So do Ctrl-J, and \\ before Enter"],
  ["Up, Ctrl-R", "Recall or search earlier input"],
  ["Tab", "Complete a command, file, model or role"],
  ["Esc", "Stop the answer"],
  ["Ctrl-C", "Stop the answer, or clear the line"],
] as const;

const usageOf = ({ name, takes }: SlashCommand): string => (takes ? `${name} ${takes}` : name);

function showHelp({ host, reporter }: Chat): void {
  const rows = [...SLASH_COMMANDS.map((command) => [usageOf(command), command.summary] as const), ...KEYS];
  const styled = rows.map(([term, text]) => [reporter.paintAside("cyan", term), text] as const);
  host.stderr.write(`${definitionList(styled, host.stderr.columns())}\n`);
}

function startAgain(chat: Chat): void {
  const { system, selection } = chat.conversation;
  chat.conversation = { ...newConversation(system), selection };
  [chat.attachments, chat.unanswered] = [[], undefined];
  tell(chat, "This is a new conversation.");
}

function clear(chat: Chat): void {
  chat.keyboard?.screen.write(CLEAR_SCREEN);
  startAgain(chat);
}

async function runAnswer(chat: Chat): Promise<void> {
  await (await import("./shell.ts")).runAnswer(chat);
}

function detach(chat: Chat): void {
  chat.attachments = [];
  tellAttached(chat);
}

async function copyAnswer(chat: Chat, words: string): Promise<void> {
  if (words && words !== "code") throw new YoError("usage", `Unexpected word: ${words}`, "Usage: /copy [code]");
  const last = lastAnswer(chat.conversation);
  const answer = last && textOf(last);
  if (!answer) throw new YoError("usage", "There is no answer to copy.", "Send a message first.");
  if (words && codeBlocks(answer).length === 0) {
    throw new YoError("usage", "The last answer has no code block.", "/copy takes all of it.");
  }
  await copyResult(words ? mainCode(answer).code : answer, chat);
}

async function editAndSend(chat: Chat, words: string): Promise<void> {
  const text = await composeInEditor(chat, words || (chat.unanswered ?? ""));
  if (!text) return tell(chat, "The text was empty, so nothing was sent.");
  chat.host.stderr.write(`${chat.reporter.clean(text).replace(/^/gm, "  ")}\n\n`);
  await sendMessage(chat, text);
}

function switchTools(chat: Chat, words: string): void {
  if (words && words !== "on" && words !== "off") {
    throw new YoError("usage", `Unexpected word: ${words}`, "Usage: /tools [on|off]");
  }
  const isOn = words ? words === "on" : !chat.options.tools;
  chat.options = { ...chat.options, tools: isOn ? "required" : undefined };
  tell(chat, isOn ? "Tools are on: the model may look at this machine." : "Tools are off.");
}

function leave(chat: Chat): void {
  chat.isOver = true;
}

export const SLASH_COMMANDS: readonly SlashCommand[] = [
  { name: "/model", takes: "[provider] [model]", summary: "Show or change the model", run: changeModel },
  { name: "/role", takes: "[name]", summary: "Show or change the role", run: changeRole },
  { name: "/tools", takes: "[on|off]", summary: "Turn the model's tools on or off", run: switchTools },
  { name: "/file", takes: "[path…]", summary: "Attach files, folders or URLs to the next message", run: attachTyped },
  { name: "/detach", summary: "Drop the files that wait to be sent", run: detach },
  { name: "/new", summary: "Start a new conversation", run: startAgain },
  { name: "/clear", summary: "Start a new conversation on a clear screen", run: clear },
  { name: "/run", summary: "Check the last answer's command, and offer to run it", run: runAnswer },
  { name: "/save", takes: "[file]", summary: "Write the conversation to a Markdown file", run: saveConversation },
  { name: "/retry", summary: "Ask the last message again", run: retry },
  { name: "/copy", takes: "[code]", summary: "Copy the last answer, or its code", run: copyAnswer },
  { name: "/edit", takes: "[text]", summary: "Write the message in your editor", run: editAndSend },
  { name: "/help", summary: "Show this list", run: showHelp },
  { name: "/exit", summary: "Leave. So do exit and Ctrl-D", run: leave },
];

/**
 * Runs a line that is a command, and sends any other. Text of several lines is always a message, and only a line that
 * was typed can go to the shell.
 */
export async function obey(chat: Chat, line: string, isTyped: boolean): Promise<void> {
  if (isTyped && chat.keyboard && /^!.*$/.test(line.trimEnd())) {
    return (await import("./shell.ts")).runTyped(chat, chat.keyboard, line.slice(1).trim());
  }
  if (/^(?:exit|\/?quit)$/i.test(line.trim())) return leave(chat);
  const [, name, words = ""] = /^(\/[a-z]+)(?:[ \t]+(.*))?$/i.exec(line.trimEnd()) ?? [];
  if (!name) return sendMessage(chat, line);
  const command = SLASH_COMMANDS.find((known) => known.name === name.toLowerCase());
  const asMessage = "To send the line as a message, start it with a space.";
  if (command) {
    if (words && !command.takes) throw new YoError("usage", `${name} takes no words.`, asMessage);
    return command.run(chat, words);
  }
  const guess = nearest(
    name,
    SLASH_COMMANDS.map((known) => known.name),
  );
  // `/tmp is full` and `/data is missing` are questions.
  if (existsSync(name) || (words && !guess)) return sendMessage(chat, line);
  const hint = `${guess ? `Did you mean ${guess}?` : "/help lists the commands."} ${asMessage}`;
  throw new YoError("usage", `There is no command ${name}.`, hint);
}
