import { formatSettings, masked, parseKnownKey } from "../../config/keys.ts";
import { readSettings } from "../../config/read.ts";
import { formatKey, formatValue, isTable, valueAt } from "../../config/tree.ts";
import { YoError } from "../../system/errors.ts";
import { sanitize } from "../../terminal/sanitize.ts";
import { YoCommand } from "../command.ts";
import { argument } from "../fields.ts";

export class ConfigGetCommand extends YoCommand {
  static override paths = [["config", "get"]];
  static override usage = YoCommand.Usage({
    description: "Print one setting, or one table of them",
    details: "API keys, header values and passwords in URLs are masked.",
    examples: [
      ["Print a value, or its default", "yo config get timeout"],
      ["Print all of one provider's settings", "yo config get providers.work"],
    ],
  });

  key = argument({ name: "key", completes: "setting" });

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    const path = parseKnownKey(this.key);
    const key = formatKey(path);
    const settings = readSettings(host, (text) => reporter.warn(text));
    const found = valueAt(settings, path);
    if (found === undefined) {
      throw new YoError("config", `${key} is not set.`, `Set it with \`yo config set ${key} VALUE\`.`);
    }
    const value = masked(found, path);
    const text = isTable(value) ? formatSettings(value, path) : typeof value === "string" ? value : formatValue(value);
    reporter.result({ key, value }, sanitize(text));
  }
}
