import { sanitize } from "../terminal/sanitize.ts";
import { defineCommand } from "./command.ts";
import { MODEL_OPTIONS } from "./options.ts";

export const current = defineCommand({
  paths: [["current"]],
  summary: "Show the provider and model in use",
  examples: [["yo current --json", "For scripts; both fields are null when there is no model"]],
  options: { provider: MODEL_OPTIONS.provider, model: MODEL_OPTIONS.model, "env-file": MODEL_OPTIONS["env-file"] },
  async run({ options, host, reporter }) {
    const { openContext, withCalls } = await import("../context.ts");
    const { HOW_TO_ADD_A_MODEL, selectModel } = await import("../providers/select.ts");
    const context = await openContext(host, reporter, options);
    const selection = await withCalls(context, (call) => selectModel(context.config, options, call));
    const [provider, model] = [selection?.entry.name ?? null, selection?.model ?? null];
    reporter.result({ provider, model }, selection ? sanitize(`${provider} ${model}`) : "No model: the manuals alone");
    if (!selection) reporter.notice(HOW_TO_ADD_A_MODEL);
  },
});
