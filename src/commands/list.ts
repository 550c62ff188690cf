import { defineCommand } from "./command.ts";
import { MODEL_OPTIONS } from "./options.ts";

export const list = defineCommand({
  paths: [["list"]],
  summary: "List the chat models, with the current one marked",
  details: "Asks Ollama and every provider that is configured or has a key.",
  examples: [["yo list -p ollama", "Only this provider's models"]],
  options: { provider: MODEL_OPTIONS.provider, "env-file": MODEL_OPTIONS["env-file"] },
  async run({ options, host, reporter }) {
    const { openContext, withCalls } = await import("../context.ts");
    const { surveyModels } = await import("../providers/survey.ts");
    const { HOW_TO_ADD_A_MODEL } = await import("../providers/select.ts");
    const { cacheModels } = await import("../providers/model-cache.ts");
    const { formatTable } = await import("../terminal/table.ts");
    const context = await openContext(host, reporter, options);
    const { models, failures } = await withCalls(context, (call) =>
      surveyModels(context.config, options.provider, call),
    );
    cacheModels(models, host);
    const fatal = models.length === 0 ? failures.pop() : undefined;
    for (const { provider, error } of failures) reporter.notice(`Left out ${provider}: ${error.message} ${error.hint}`);
    if (fatal) throw fatal.error;
    if (models.length === 0) reporter.notice(`No models found. ${HOW_TO_ADD_A_MODEL}`);
    const rows = models.map(({ current, provider, id }) => [current ? "*" : "", provider, id]);
    reporter.result({ models }, formatTable(["", "PROVIDER", "MODEL"], rows, reporter.paint));
  },
});
