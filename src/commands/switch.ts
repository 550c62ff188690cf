import { changeDefault } from "../setup/default-model.ts";
import { YoCommand } from "./command.ts";
import { argument, optionalArgument } from "./fields.ts";

export class SwitchCommand extends YoCommand {
  static override paths = [["switch"]];
  static override usage = YoCommand.Usage({
    description: "Change the default provider and model",
    examples: [
      ["Use that provider's default model", "yo switch anthropic"],
      ["Name the model too", "yo switch ollama gemma3"],
    ],
  });

  provider = argument({ name: "provider", completes: "provider" });
  model = optionalArgument({ name: "model", completes: "model" });

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    await changeDefault(this.provider, this.model, host, reporter);
  }
}
