import { changeDefault } from "../setup/default-model.ts";
import { YoCommand } from "./command.ts";
import { argument } from "./fields.ts";

export class GptCommand extends YoCommand {
  static override paths = [["gpt"]];
  static override usage = YoCommand.Usage({
    description: "Switch to OpenAI and this model",
    examples: [["The same as: yo switch openai gpt-6-luna", "yo gpt gpt-6-luna"]],
  });

  model = argument({ name: "model", completes: "openai-model" });

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    await changeDefault("openai", this.model, host, reporter);
  }
}
