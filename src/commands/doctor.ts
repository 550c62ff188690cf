import { examine } from "../doctor/examine.ts";
import { report } from "../doctor/report.ts";
import { YoCommand } from "./command.ts";
import { optionGroup } from "./fields.ts";
import { MODEL_OPTIONS } from "./options.ts";

export class DoctorCommand extends YoCommand {
  static override paths = [["doctor"]];
  static override usage = YoCommand.Usage({
    description: "Check the set-up, and say how to mend it",
    details:
      "Checks the config, key, provider, manuals, shell integration, install channel and PATH. It only asks the provider for its list of models, which is free. The exit code is 1 when a check fails.",
    examples: [
      ["One line for each check", "yo doctor"],
      ["Check another provider than the default", "yo doctor -p ollama"],
    ],
  });

  override options = optionGroup({
    provider: { ...MODEL_OPTIONS.provider, help: "Provider to check" },
    model: { ...MODEL_OPTIONS.model, help: "Model to look for" },
    timeout: { ...MODEL_OPTIONS.timeout, help: "Wait this long for the key, and for the provider" },
    "env-file": MODEL_OPTIONS["env-file"],
  });

  async execute(): Promise<number | undefined> {
    const { host, reporter } = this.context;
    return report(await examine(host, reporter, this.options), reporter, host.stdout.columns());
  }
}
