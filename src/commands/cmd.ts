import { commandForTask } from "../propose/task.ts";
import { YoCommand } from "./command.ts";
import { optionGroup, restArgument } from "./fields.ts";
import { MODEL_OPTIONS } from "./options.ts";

export class CmdCommand extends YoCommand {
  static override paths = [["cmd"]];
  static override usage = YoCommand.Usage({
    description: "Propose a command, checked against the manuals",
    details:
      "On a terminal you can run, edit, revise, explain or copy it. Nothing runs until you press r, and a high risk needs a typed yes. In a pipe or with --json the command is only printed.",
    examples: [
      ["Show a command and offer to run it", "yo cmd find files over 100 MB"],
      ["Change the last one", "yo cmd -c only in my home folder"],
      ["Attach piped text", "ls | yo cmd rename these to lower case"],
    ],
  });

  task = restArgument({ name: "task", optional: true, rest: "text" });
  override options = optionGroup(MODEL_OPTIONS);

  async execute(): Promise<number | undefined> {
    const { host, reporter } = this.context;
    return commandForTask(this.task.join(" "), this.options, host, reporter);
  }
}
