import { formatSettings, masked, parseKnownKey } from "../../config/keys.ts";
import { readSettings } from "../../config/read.ts";
import { formatKey, formatValue, isTable, valueAt } from "../../config/tree.ts";
import { YoError } from "../../system/errors.ts";
import { sanitize } from "../../terminal/sanitize.ts";
import { defineCommand } from "../command.ts";

export const configGet = defineCommand({
  paths: [["config", "get"]],
  summary: "Print one setting, or one table of them",
  details: "API keys, header values and passwords in URLs are masked.",
  examples: [
    ["yo config get timeout", "Print a value, or its default"],
    ["yo config get providers.work", "Print all of one provider's settings"],
  ],
  arguments: [{ name: "key", completes: "setting" }],
  async run({ args: [typed = ""], host, reporter }): Promise<void> {
    const path = parseKnownKey(typed);
    const key = formatKey(path);
    const settings = readSettings(host, (text) => reporter.warn(text));
    const found = valueAt(settings, path);
    if (found === undefined) {
      throw new YoError("config", `${key} is not set.`, `Set it with \`yo config set ${key} VALUE\`.`);
    }
    const value = masked(found, path);
    const text = isTable(value) ? formatSettings(value, path) : typeof value === "string" ? value : formatValue(value);
    reporter.result({ key, value }, sanitize(text));
  },
});
