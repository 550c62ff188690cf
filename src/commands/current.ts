import { openContext, withCalls } from "../context.ts";
import { HOW_TO_ADD_A_MODEL, selectModel } from "../providers/select.ts";
import { sanitize } from "../terminal/sanitize.ts";
import { YoCommand } from "./command.ts";
import { optionGroup } from "./fields.ts";
import { MODEL_OPTIONS } from "./options.ts";

export class CurrentCommand extends YoCommand {
  static override paths = [["current"]];
  static override usage = YoCommand.Usage({
    description: "Show the provider and model in use",
    examples: [["For scripts; both fields are null when there is no model", "yo current --json"]],
  });

  override options = optionGroup({
    provider: MODEL_OPTIONS.provider,
    model: MODEL_OPTIONS.model,
    "env-file": MODEL_OPTIONS["env-file"],
  });

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    const context = await openContext(host, reporter, this.options);
    const selection = await withCalls(context, (call) => selectModel(context.config, this.options, call));
    const [provider, model] = [selection?.entry.name ?? null, selection?.model ?? null];
    reporter.result({ provider, model }, selection ? sanitize(`${provider} ${model}`) : "No model: the manuals alone");
    if (!selection) reporter.notice(HOW_TO_ADD_A_MODEL);
  }
}
