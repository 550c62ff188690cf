import { formatConversation } from "../../history/views/conversation.ts";
import { YoCommand } from "../command.ts";
import { optionalArgument, optionGroup } from "../fields.ts";
import { requireConversation } from "./find.ts";

export class HistoryShowCommand extends YoCommand {
  static override paths = [["history", "show"]];
  static override usage = YoCommand.Usage({
    description: "Show a conversation, by default the latest",
    details: "Takes an id from yo history, or a name given with -C.",
    examples: [["Read conversation 12 again", "yo history show 12"]],
  });

  conversation = optionalArgument({ name: "conversation", completes: "conversation" });
  override options = optionGroup({ raw: { type: "flag", help: "Do not render Markdown" } });

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    const conversation = requireConversation(this.conversation, host, reporter);
    if (reporter.json) return reporter.result(conversation, "");
    const width = host.stdout.isTerminal && !this.options.raw ? host.stdout.columns() : undefined;
    reporter.result(conversation, formatConversation(conversation, { paint: reporter.paint, width }));
  }
}
