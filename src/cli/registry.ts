// Which file holds which command. A run loads only the files that its words could name.
import type { CommandClass } from "../commands/command.ts";
import type { CommandSpec } from "../commands/spec.ts";

/** The names repeat the class's `paths`, and a test holds them equal. The file exports that class alone. */
type CommandFile = readonly [names: readonly string[], load: () => Promise<Record<string, CommandClass>>];

/** In the order of the help. */
const FILES: readonly CommandFile[] = [
  [["ask", "a"], () => import("../commands/ask.ts")],
  [["explain"], () => import("../commands/explain.ts")],
  [["cmd"], () => import("../commands/cmd.ts")],
  [["fix"], () => import("../commands/fix.ts")],
  [["chat"], () => import("../commands/chat.ts")],
  [["summarize", "summarise"], () => import("../commands/summarize.ts")],
  [["translate"], () => import("../commands/translate.ts")],
  [["code"], () => import("../commands/code.ts")],
  [["doc"], () => import("../commands/doc.ts")],
  [["setup"], () => import("../commands/setup.ts")],
  [["switch"], () => import("../commands/switch.ts")],
  [["gpt"], () => import("../commands/gpt.ts")],
  [["list"], () => import("../commands/list.ts")],
  [["current"], () => import("../commands/current.ts")],
  [["config", "config find"], () => import("../commands/config/find.ts")],
  [["config get"], () => import("../commands/config/get.ts")],
  [["config set"], () => import("../commands/config/set.ts")],
  [["config unset"], () => import("../commands/config/unset.ts")],
  [["config list"], () => import("../commands/config/list.ts")],
  [["config edit"], () => import("../commands/config/edit.ts")],
  [["history", "history list"], () => import("../commands/history/list.ts")],
  [["history show"], () => import("../commands/history/show.ts")],
  [["history search"], () => import("../commands/history/search.ts")],
  [["history delete"], () => import("../commands/history/delete.ts")],
  [["history export"], () => import("../commands/history/export.ts")],
  [["history import"], () => import("../commands/history/import.ts")],
  [["clear-history"], () => import("../commands/clear-history.ts")],
  [["init"], () => import("../commands/init.ts")],
  [["complete"], () => import("../commands/complete.ts")],
  [["mcp"], () => import("../commands/mcp.ts")],
  [["doctor"], () => import("../commands/doctor.ts")],
  [["update"], () => import("../commands/update.ts")],
  [["help"], () => import("../commands/help.ts")],
];

export interface LoadedCommand extends CommandSpec {
  commandClass: CommandClass;
}

export function isCommandWord(word: string): boolean {
  return FILES.some(([names]) => names.some((name) => name.split(" ").includes(word)));
}

/** Whether more words can make `words` the name of a command. */
export function startsCommand(words: readonly string[]): boolean {
  const start = words.map((word) => `${word} `).join("");
  return FILES.some(([names]) => names.some((name) => name.startsWith(start)));
}

/** The commands that have a path which is `wanted`; by default all. */
export async function loadCommands(wanted: (path: string[]) => boolean = () => true): Promise<LoadedCommand[]> {
  const commands: LoadedCommand[] = [];
  for (const [names, load] of FILES) {
    if (!names.some((name) => wanted(name.split(" ")))) continue;
    for (const commandClass of Object.values(await load())) commands.push({ ...commandClass.describe(), commandClass });
  }
  return commands;
}

export async function loadCommand(name: string): Promise<LoadedCommand> {
  const [command] = await loadCommands((path) => path.join(" ") === name);
  if (!command) throw new Error(`No command is named ${name}.`);
  return command;
}
