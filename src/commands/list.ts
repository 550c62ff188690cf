import { openContext, withCalls } from "../context.ts";
import { cacheModels } from "../providers/model-cache.ts";
import { HOW_TO_ADD_A_MODEL } from "../providers/select.ts";
import { surveyModels } from "../providers/survey.ts";
import { formatTable } from "../terminal/table.ts";
import { YoCommand } from "./command.ts";
import { optionGroup } from "./fields.ts";
import { MODEL_OPTIONS } from "./options.ts";

export class ListCommand extends YoCommand {
  static override paths = [["list"]];
  static override usage = YoCommand.Usage({
    description: "List the chat models, with the current one marked",
    details: "Asks Ollama and every provider that is configured or has a key.",
    examples: [["Only this provider's models", "yo list -p ollama"]],
  });

  override options = optionGroup({ provider: MODEL_OPTIONS.provider, "env-file": MODEL_OPTIONS["env-file"] });

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    const context = await openContext(host, reporter, this.options);
    const { models, failures } = await withCalls(context, (call) =>
      surveyModels(context.config, this.options.provider, call),
    );
    cacheModels(models, host);
    const fatal = models.length === 0 ? failures.pop() : undefined;
    for (const { provider, error } of failures) reporter.notice(`Left out ${provider}: ${error.message} ${error.hint}`);
    if (fatal) throw fatal.error;
    if (models.length === 0) reporter.notice(`No models found. ${HOW_TO_ADD_A_MODEL}`);
    const rows = models.map(({ current, provider, id }) => [current ? "*" : "", provider, id]);
    reporter.result({ models }, formatTable(["", "PROVIDER", "MODEL"], rows, reporter.paint));
  }
}
