import type { Change } from "../../config/edit.ts";
import { masked, parseKnownKey, parseValue } from "../../config/keys.ts";
import { readConfigLeniently } from "../../config/read.ts";
import { ourPath, settingsUnder } from "../../config/schema.ts";
import { formatKey } from "../../config/tree.ts";
import type { Config } from "../../config/types.ts";
import { providerNames } from "../../providers/catalog.ts";
import { YoError } from "../../system/errors.ts";
import { nearest } from "../../system/suggest.ts";
import { defineCommand } from "../command.ts";

function startsLikeKey(word: string): boolean {
  return settingsUnder(ourPath(word.split(".", 1))).length > 0;
}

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

export const configSet = defineCommand({
  paths: [["config", "set"]],
  summary: "Change one setting",
  details: "The value is checked first, and comments in the file are kept. Write a list or a table as in TOML.",
  examples: [
    ['yo config set instructions "I use zsh and podman"', "Add to every system prompt"],
    ["yo config set providers.work.api_key_env WORK_KEY", "Name the variable that holds a key"],
    [`yo config set providers.agent.command '["my-agent", "--print"]'`, "Set a list"],
  ],
  arguments: [
    { name: "key", completes: "setting" },
    // After a real key, stray words are a mistake. Taken as a question, they could send a secret to the model.
    {
      name: "value",
      completes: "setting-value",
      rest: "words",
      fits: (_, all) => all.length === 2 || startsLikeKey(all[0] ?? ""),
    },
  ],
  async run({ args: [typedKey = "", typedValue = "", ...extra], host, reporter }): Promise<void> {
    if (extra.length > 0) throw new YoError("usage", "The value is more than one word.", "Put it in quotes.");
    const path = parseKnownKey(typedKey);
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
    const { editConfig } = await import("../../config/edit.ts");
    await editConfig(host, changes, (text) => reporter.warn(text));
    if (notice) reporter.notice(notice);
    reporter.result({ key, value: masked(value, path) }, "");
  },
});
