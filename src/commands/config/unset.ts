import type { Change } from "../../config/edit.ts";
import { loadConfigFile } from "../../config/file.ts";
import { parseKey, unknownKey } from "../../config/keys.ts";
import { readConfigLeniently } from "../../config/read.ts";
import { settingsUnder } from "../../config/schema.ts";
import { formatKey, valueAt } from "../../config/tree.ts";
import { configFile } from "../../system/paths.ts";
import { defineCommand } from "../command.ts";

export const configUnset = defineCommand({
  paths: [["config", "unset"]],
  summary: "Remove one setting, or one table of them",
  details: "Comments in the file are kept. A key that yo does not know can be removed too.",
  examples: [
    ["yo config unset timeout", "Go back to the default"],
    ["yo config unset providers.work", "Remove a provider"],
  ],
  arguments: [{ name: "key", completes: "setting" }],
  async run({ args: [typed = ""], host, reporter }): Promise<void> {
    const path = parseKey(typed);
    const key = formatKey(path);
    const isInFile = valueAt(loadConfigFile(configFile(host)).document, path) !== undefined;
    if (!isInFile && settingsUnder(path).length === 0) throw unknownKey(path);
    const { provider, model } = readConfigLeniently(host);
    const dropsModel = key === "provider" && provider && model;
    const changes: Change[] = [[path, undefined]];
    if (dropsModel) changes.push([["model"], undefined]);
    const { editConfig } = await import("../../config/edit.ts");
    await editConfig(host, changes, (text) => reporter.warn(text));
    if (dropsModel) reporter.notice(`Unset model ${model}, which was for ${provider}.`);
    reporter.result({ key }, "");
  },
});
