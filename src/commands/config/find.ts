import { existsSync } from "node:fs";
import { configFile } from "../../system/paths.ts";
import { sanitize } from "../../terminal/sanitize.ts";
import { defineCommand } from "../command.ts";

export const configFind = defineCommand({
  paths: [["config"], ["config", "find"]],
  summary: "Print the path of the config file",
  details: "The file need not exist. YO_CONFIG names another.",
  examples: [["yo config", "Show where settings are kept"]],
  async run({ host, reporter }): Promise<void> {
    const path = configFile(host);
    reporter.result({ path, exists: existsSync(path) }, sanitize(path));
  },
});
