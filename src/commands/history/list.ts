import { defineCommand } from "../command.ts";
import { DEFAULT_LIMIT, LIMIT_OPTION } from "./options.ts";

export const historyList = defineCommand({
  paths: [["history"], ["history", "list"]],
  summary: "List past conversations, newest first",
  examples: [["yo history --limit 5", "The five that were updated last"]],
  options: LIMIT_OPTION,
  async run({ options: { limit = DEFAULT_LIMIT }, host, reporter }): Promise<void> {
    const { listConversations } = await import("../../history/read.ts");
    const { reportList } = await import("./views/list.ts");
    const found = listConversations(limit + 1, host, (text) => reporter.warn(text));
    if (found.length === 0) reporter.notice("No conversations are stored.");
    reportList(found, limit, host.stdout, reporter);
  },
});
