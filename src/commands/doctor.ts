import { defineCommand } from "./command.ts";
import { MODEL_OPTIONS } from "./options.ts";

export const doctor = defineCommand({
  paths: [["doctor"]],
  summary: "Check the set-up, and say how to mend it",
  details:
    "Checks the config, key, provider, manuals, shell integration, install channel and PATH. It only asks the provider for its list of models, which is free. The exit code is 1 when a check fails.",
  examples: [
    ["yo doctor", "One line for each check"],
    ["yo doctor -p ollama", "Check another provider than the default"],
  ],
  options: {
    provider: { ...MODEL_OPTIONS.provider, help: "Provider to check" },
    model: { ...MODEL_OPTIONS.model, help: "Model to look for" },
    timeout: { ...MODEL_OPTIONS.timeout, help: "Wait this long for the key, and for the provider" },
    "env-file": MODEL_OPTIONS["env-file"],
  },
  async run({ options, host, reporter }) {
    const { examine } = await import("../doctor/examine.ts");
    const { report } = await import("../doctor/report.ts");
    return report(await examine(host, reporter, options), reporter, host.stdout.columns());
  },
});
