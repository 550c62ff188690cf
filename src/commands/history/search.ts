import { searchConversations } from "../../history/search.ts";
import { reportList } from "../../history/views/list.ts";
import { YoError } from "../../system/errors.ts";
import { YoCommand } from "../command.ts";
import { optionGroup, restArgument } from "../fields.ts";
import { DEFAULT_LIMIT, LIMIT_OPTION } from "./options.ts";

export class HistorySearchCommand extends YoCommand {
  static override paths = [["history", "search"]];
  static override usage = YoCommand.Usage({
    description: "Find the conversations that hold every word",
    details: "Case and accents are ignored, and no character is an operator.",
    examples: [
      ["Both words, in any order", "yo history search c++ linker"],
      ["A word that starts with a dash", "yo history search -- --force"],
    ],
  });

  words = restArgument({ name: "text", rest: "words" });
  override options = optionGroup(LIMIT_OPTION);

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    const { limit = DEFAULT_LIMIT } = this.options;
    if (!this.words.join("").trim())
      throw new YoError("usage", "The text is empty.", "Usage: yo history search <text...>");
    const found = searchConversations(this.words, limit + 1, host, (text) => reporter.warn(text));
    if (found.length === 0) reporter.notice("No conversation matches.");
    reportList(found, limit, host.stdout, reporter);
  }
}
