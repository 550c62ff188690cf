import type { Change } from "../../config/edit.ts";
import { editConfig } from "../../config/edit.ts";
import { loadConfigFile } from "../../config/file.ts";
import { parseKey, unknownKey } from "../../config/keys.ts";
import { readConfigLeniently } from "../../config/read.ts";
import { settingsUnder } from "../../config/schema.ts";
import { formatKey, valueAt } from "../../config/tree.ts";
import { configFile } from "../../system/paths.ts";
import { YoCommand } from "../command.ts";
import { argument } from "../fields.ts";

export class ConfigUnsetCommand extends YoCommand {
  static override paths = [["config", "unset"]];
  static override usage = YoCommand.Usage({
    description: "Remove one setting, or one table of them",
    details: "Comments in the file are kept. A key that yo does not know can be removed too.",
    examples: [
      ["Go back to the default", "yo config unset timeout"],
      ["Remove a provider", "yo config unset providers.work"],
    ],
  });

  key = argument({ name: "key", completes: "setting" });

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    const path = parseKey(this.key);
    const key = formatKey(path);
    const isInFile = valueAt(loadConfigFile(configFile(host)).document, path) !== undefined;
    if (!isInFile && settingsUnder(path).length === 0) throw unknownKey(path);
    const { provider, model } = readConfigLeniently(host);
    const dropsModel = key === "provider" && provider && model;
    const changes: Change[] = [[path, undefined]];
    if (dropsModel) changes.push([["model"], undefined]);
    await editConfig(host, changes, (text) => reporter.warn(text));
    if (dropsModel) reporter.notice(`Unset model ${model}, which was for ${provider}.`);
    reporter.result({ key }, "");
  }
}
