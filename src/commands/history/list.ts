import { listConversations } from "../../history/read.ts";
import { reportList } from "../../history/views/list.ts";
import { YoCommand } from "../command.ts";
import { optionGroup } from "../fields.ts";
import { DEFAULT_LIMIT, LIMIT_OPTION } from "./options.ts";

export class HistoryListCommand extends YoCommand {
  static override paths = [["history"], ["history", "list"]];
  static override usage = YoCommand.Usage({
    description: "List past conversations, newest first",
    examples: [["The five that were updated last", "yo history --limit 5"]],
  });

  override options = optionGroup(LIMIT_OPTION);

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    const { limit = DEFAULT_LIMIT } = this.options;
    const found = listConversations(limit + 1, host, (text) => reporter.warn(text));
    if (found.length === 0) reporter.notice("No conversations are stored.");
    reportList(found, limit, host.stdout, reporter);
  }
}
