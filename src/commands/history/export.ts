import { toJsonLine } from "../../history/json-lines.ts";
import { allConversations } from "../../history/read.ts";
import { toMarkdown } from "../../history/views/markdown.ts";
import { YoCommand } from "../command.ts";
import { optionalArgument, optionGroup } from "../fields.ts";
import { requireConversation } from "./find.ts";

export class HistoryExportCommand extends YoCommand {
  static override paths = [["history", "export"]];
  static override usage = YoCommand.Usage({
    description: "Print every conversation, or one, to keep or move",
    details: "JSON Lines loses nothing and can be imported. Markdown is for reading.",
    examples: [
      ["Back up everything", "yo history export > history.jsonl"],
      ["One conversation as a document", "yo history export 12 --format markdown"],
    ],
  });

  conversation = optionalArgument({ name: "conversation", completes: "conversation" });
  override options = optionGroup({
    format: { type: "text", value: "FORMAT", choices: ["jsonl", "markdown"], help: "jsonl, the default, or markdown" },
  });

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    const conversations =
      this.conversation === undefined
        ? allConversations(host, (text) => reporter.warn(text))
        : [requireConversation(this.conversation, host, reporter)];
    const format = this.options.format === "markdown" ? toMarkdown : toJsonLine;
    if (reporter.json) {
      const all = [...conversations];
      return reporter.result({ conversations: all, text: this.options.format && all.map(format).join("") }, "");
    }
    let isEmpty = true;
    for (const conversation of conversations) {
      host.stdout.write(format(conversation));
      isEmpty = false;
    }
    if (isEmpty) reporter.notice("No conversations are stored.");
  }
}
