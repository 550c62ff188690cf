import { YoCommand } from "./command.ts";
import { optionalArgument } from "./fields.ts";

export class HelpCommand extends YoCommand {
  static override paths = [["help"]];
  static override usage = YoCommand.Usage({
    description: "Show help for yo or for one command",
    examples: [["The same as: yo switch --help", "yo help switch"]],
  });

  command = optionalArgument({ name: "command", completes: "command" });
  subcommand = optionalArgument({ name: "subcommand", completes: "command" });

  async execute(): Promise<void> {
    await this.context.showHelp([this.command, this.subcommand].filter((word) => word !== undefined));
  }
}
