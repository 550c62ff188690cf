import { existsSync } from "node:fs";
import { configFile } from "../../system/paths.ts";
import { sanitize } from "../../terminal/sanitize.ts";
import { YoCommand } from "../command.ts";

export class ConfigFindCommand extends YoCommand {
  static override paths = [["config"], ["config", "find"]];
  static override usage = YoCommand.Usage({
    description: "Print the path of the config file",
    details: "The file need not exist. YO_CONFIG names another.",
    examples: [["Show where settings are kept", "yo config"]],
  });

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    const path = configFile(host);
    reporter.result({ path, exists: existsSync(path) }, sanitize(path));
  }
}
