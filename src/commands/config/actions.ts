// What the `yo config` commands do. Their descriptions load on every start, and this only when one of them runs.
import { chmodSync, existsSync, statSync } from "node:fs";
import type { Change } from "../../config/edit.ts";
import { CONFIG_MODE, loadConfigFile, NEW_FILE } from "../../config/file.ts";
import { formatSettings, masked, parseKey, parseKnownKey, parseValue, unknownKey } from "../../config/keys.ts";
import { readConfig, readConfigLeniently, readSettings } from "../../config/read.ts";
import { settingsUnder } from "../../config/schema.ts";
import { formatKey, formatValue, isTable, valueAt } from "../../config/tree.ts";
import type { Config } from "../../config/types.ts";
import { providerNames } from "../../providers/catalog.ts";
import { writeFileAtomic } from "../../system/atomic-file.ts";
import { messageOf, YoError } from "../../system/errors.ts";
import { configFile } from "../../system/paths.ts";
import { nearest } from "../../system/suggest.ts";
import { editFile } from "../../terminal/editor.ts";
import type { Reporter } from "../../terminal/reporter.ts";
import { sanitize } from "../../terminal/sanitize.ts";
import type { Invocation } from "../command.ts";

export async function findConfig({ host, reporter }: Invocation): Promise<void> {
  const path = configFile(host);
  reporter.result({ path, exists: existsSync(path) }, sanitize(path));
}

export async function getSetting({ args: [typed = ""], host, reporter }: Invocation): Promise<void> {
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
}

export async function listSettings({ host, reporter }: Invocation): Promise<void> {
  const settings = readSettings(host, (text) => reporter.warn(text));
  const config = masked(settings, []);
  reporter.result({ path: configFile(host), config }, sanitize(formatSettings(config, [])));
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

export async function setSetting({
  args: [typedKey = "", typedValue = "", ...extra],
  host,
  reporter,
}: Invocation): Promise<void> {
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
}

export async function unsetSetting({ args: [typed = ""], host, reporter }: Invocation): Promise<void> {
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
}

const TEMPLATE = `${NEW_FILE}
# provider = "ollama"
# instructions = "I use zsh and podman"

# [providers.work]
# api = "openai-chat"
# base_url = "https://llm.example.com/v1"
# api_key_env = "WORK_KEY"
# model = "some-model"
`;

/** Some editors save by making a new file, which anyone can read. */
function keepPrivate(path: string, reporter: Reporter): void {
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    if (found?.isFile() && found.mode & 0o077) chmodSync(path, found.mode & CONFIG_MODE);
  } catch (error) {
    reporter.warn(`Could not make ${path} private: ${messageOf(error)}`);
  }
}

export async function editInEditor({ host, reporter }: Invocation): Promise<void> {
  const path = configFile(host);
  if (!existsSync(path)) writeFileAtomic(path, TEMPLATE, CONFIG_MODE);
  try {
    await editFile(host, path);
  } finally {
    keepPrivate(path, reporter);
  }
  try {
    readConfig(host, (text) => reporter.warn(text));
  } catch (error) {
    if (!(error instanceof YoError)) throw error;
    throw new YoError(error.code, error.message, `Your changes are saved. ${error.hint}`);
  }
  reporter.result({ path }, "");
}
