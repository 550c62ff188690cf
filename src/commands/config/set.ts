import type { Change } from "../../config/edit.ts";
import { editConfig } from "../../config/edit.ts";
import { masked, parseKnownKey, parseValue } from "../../config/keys.ts";
import { readConfigLeniently } from "../../config/read.ts";
import { ourPath, settingsUnder } from "../../config/schema.ts";
import { formatKey } from "../../config/tree.ts";
import type { Config } from "../../config/types.ts";
import { providerNames } from "../../providers/catalog.ts";
import { YoError } from "../../system/errors.ts";
import { nearest } from "../../system/suggest.ts";
import { YoCommand } from "../command.ts";
import { argument, restArgument } from "../fields.ts";

const startsLikeKey = (word: string): boolean => settingsUnder(ourPath(word.split(".", 1))).length > 0;

function checkProvider(config: Config, name: string): void {
  const names = [...providerNames(config)];
  if (names.includes(name)) return;
  const right = nearest(name, names);
  throw new YoError(
    "config",
    `Unknown provider ${name}.${right ? ` Did you mean ${right}?` : ""}`,
    `The providers are: ${names.join(", ")}.\nTo add one, start with \`yo config set providers.NAME.api openai-chat\`.`,
  );
}

export class ConfigSetCommand extends YoCommand {
  static override paths = [["config", "set"]];
  static override usage = YoCommand.Usage({
    description: "Change one setting",
    details: "The value is checked first, and comments in the file are kept. Write a list or a table as in TOML.",
    examples: [
      ["Add to every system prompt", 'yo config set instructions "I use zsh and podman"'],
      ["Name the variable that holds a key", "yo config set providers.work.api_key_env WORK_KEY"],
      ["Set a list", 'yo config set providers.agent.command \'["my-agent", "--print"]\''],
    ],
  });

  key = argument({ name: "key", completes: "setting" });
  // After a real key, stray words are a mistake. Taken as a question, they could send a secret to the model.
  value = restArgument({
    name: "value",
    completes: "setting-value",
    rest: "words",
    fits: (_, all) => all.length === 2 || startsLikeKey(all[0] ?? ""),
  });

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    const [typedValue = "", ...extra] = this.value;
    if (extra.length > 0) throw new YoError("usage", "The value is more than one word.", "Put it in quotes.");
    const path = parseKnownKey(this.key);
    const key = formatKey(path);
    const value = parseValue(path, typedValue);
    const changes: Change[] = [[path, value]];
    let notice: string | undefined;
    if (key === "provider") {
      const config = readConfigLeniently(host);
      checkProvider(config, typedValue);
      if (config.model && config.provider && config.provider !== typedValue) {
        changes.push([["model"], undefined]);
        notice = `Unset model ${config.model}, which was for ${config.provider}.`;
      }
    }
    await editConfig(host, changes, (text) => reporter.warn(text));
    if (notice) reporter.notice(notice);
    reporter.result({ key, value: masked(value, path) }, "");
  }
}
