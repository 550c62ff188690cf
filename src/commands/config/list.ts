import { formatSettings, masked } from "../../config/keys.ts";
import { readSettings } from "../../config/read.ts";
import { configFile } from "../../system/paths.ts";
import { sanitize } from "../../terminal/sanitize.ts";
import { defineCommand } from "../command.ts";

export const configList = defineCommand({
  paths: [["config", "list"]],
  summary: "Print every setting, defaults included",
  details: "API keys, header values and passwords in URLs are masked.",
  examples: [["yo config list", "Show the settings as dotted keys"]],
  async run({ host, reporter }): Promise<void> {
    const settings = readSettings(host, (text) => reporter.warn(text));
    const config = masked(settings, []);
    reporter.result({ path: configFile(host), config }, sanitize(formatSettings(config, [])));
  },
});
