import { runChat } from "../chat/run.ts";
import { YoCommand } from "./command.ts";
import { optionGroup } from "./fields.ts";
import { MODEL_OPTIONS } from "./options.ts";

export class ChatCommand extends YoCommand {
  static override paths = [["chat"]];
  static override usage = YoCommand.Usage({
    description: "Hold a conversation",
    details:
      "Type /help there for its commands and keys. When standard input is not a terminal, each line is a message.",
    examples: [
      ["Start a conversation; Ctrl-D leaves", "yo chat"],
      ["Pick up the latest one", "yo chat -c"],
      ["Attach a file to the first message", "yo chat -f src/main.ts"],
    ],
  });

  override options = optionGroup(MODEL_OPTIONS);

  async execute(): Promise<number | undefined> {
    const { host, reporter } = this.context;
    return runChat(this.options, host, reporter);
  }
}
