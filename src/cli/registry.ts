import { ask } from "../commands/ask.ts";
import { chat } from "../commands/chat.ts";
import { clearHistory } from "../commands/clear-history.ts";
import { cmd } from "../commands/cmd.ts";
import { type Command, defineCommand } from "../commands/command.ts";
import { complete } from "../commands/complete.ts";
import { configEdit } from "../commands/config/edit.ts";
import { configFind } from "../commands/config/find.ts";
import { configGet } from "../commands/config/get.ts";
import { configList } from "../commands/config/list.ts";
import { configSet } from "../commands/config/set.ts";
import { configUnset } from "../commands/config/unset.ts";
import { current } from "../commands/current.ts";
import { doctor } from "../commands/doctor.ts";
import { explain } from "../commands/explain.ts";
import { fix } from "../commands/fix.ts";
import { gpt } from "../commands/gpt.ts";
import { historyDelete } from "../commands/history/delete.ts";
import { historyExport } from "../commands/history/export.ts";
import { historyImport } from "../commands/history/import.ts";
import { historyList } from "../commands/history/list.ts";
import { historySearch } from "../commands/history/search.ts";
import { historyShow } from "../commands/history/show.ts";
import { initCommand } from "../commands/init.ts";
import { list } from "../commands/list.ts";
import { code, doc, summarize, translate } from "../commands/roles.ts";
import { setup } from "../commands/setup.ts";
import { switchProvider } from "../commands/switch.ts";
import { update } from "../commands/update.ts";

const isCommandWord = (word: string): boolean =>
  COMMANDS.some(({ paths }) => paths.some((path) => path.includes(word)));

export const help = defineCommand({
  paths: [["help"]],
  summary: "Show help for yo or for one command",
  examples: [["yo help switch", "The same as: yo switch --help"]],
  arguments: [
    { name: "command", completes: "command", optional: true, fits: isCommandWord },
    { name: "subcommand", completes: "command", optional: true, fits: isCommandWord },
  ],
  async run({ args, host, reporter }) {
    const { helpText } = await import("./help.ts");
    const text = helpText(args, COMMANDS, { paint: reporter.paint, width: host.stdout.columns() });
    reporter.result({ text: Bun.stripANSI(text) }, text);
  },
});

const init = initCommand(async (line, shell, host) =>
  (await import("./typed-line.ts")).quoteTypedLine(line, shell, host, COMMANDS),
);

/** Every command, in the order of the help. Each file is only a description: `run` imports what does the work. */
export const COMMANDS: readonly Command[] = [
  ask,
  explain,
  cmd,
  fix,
  chat,
  summarize,
  translate,
  code,
  doc,
  setup,
  switchProvider,
  gpt,
  list,
  current,
  configFind,
  configGet,
  configSet,
  configUnset,
  configList,
  configEdit,
  historyList,
  historyShow,
  historySearch,
  historyDelete,
  historyExport,
  historyImport,
  clearHistory,
  init,
  complete,
  doctor,
  update,
  help,
];
