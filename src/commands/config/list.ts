import { formatSettings, masked } from "../../config/keys.ts";
import { readSettings } from "../../config/read.ts";
import { configFile } from "../../system/paths.ts";
import { sanitize } from "../../terminal/sanitize.ts";
import { YoCommand } from "../command.ts";

export class ConfigListCommand extends YoCommand {
  static override paths = [["config", "list"]];
  static override usage = YoCommand.Usage({
    description: "Print every setting, defaults included",
    details: "API keys, header values and passwords in URLs are masked.",
    examples: [["Show the settings as dotted keys", "yo config list"]],
  });

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    const settings = readSettings(host, (text) => reporter.warn(text));
    const config = masked(settings, []);
    reporter.result({ path: configFile(host), config }, sanitize(formatSettings(config, [])));
  }
}
