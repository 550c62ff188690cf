import { clearAnswerCache } from "../history/answer-cache.ts";
import { clearHistory } from "../history/remove.ts";
import type { Host } from "../system/host.ts";
import { counted } from "../terminal/counted.ts";
import { YoCommand } from "./command.ts";
import { optionGroup } from "./fields.ts";

async function isConfirmed({ stdin, stderr }: Host): Promise<boolean> {
  stderr.write("Delete every conversation and cached answer? [y/N] ");
  const reader = stdin.stream().getReader();
  const { value } = await reader.read();
  await reader.cancel();
  if (!value) stderr.write("\n");
  return /^\s*y(?:es)?\s*$/i.test(new TextDecoder().decode(value));
}

export class ClearHistoryCommand extends YoCommand {
  static override paths = [["clear-history"]];
  static override usage = YoCommand.Usage({
    description: "Delete every conversation and cached answer",
    details: "Asks first on a terminal. It cannot be undone; yo history export makes a backup.",
    examples: [["Delete without asking", "yo clear-history --yes"]],
  });

  override options = optionGroup({ yes: { type: "flag", short: "y", help: "Do not ask first" } });

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    if (!this.options.yes && host.stdin.kind() === "terminal" && !(await isConfirmed(host))) {
      return reporter.result({ deleted: 0 }, "Nothing was deleted.");
    }
    clearAnswerCache(host);
    const deleted = clearHistory(host, (text) => reporter.warn(text));
    reporter.result({ deleted }, `Deleted ${counted(deleted, "conversation")} and the cached answers.`);
  }
}
