import { chmodSync, existsSync, statSync } from "node:fs";
import { CONFIG_MODE, NEW_FILE } from "../../config/file.ts";
import { readConfig } from "../../config/read.ts";
import { writeFileAtomic } from "../../system/atomic-file.ts";
import { messageOf, YoError } from "../../system/errors.ts";
import { configFile } from "../../system/paths.ts";
import { editFile } from "../../terminal/editor.ts";
import type { Reporter } from "../../terminal/reporter.ts";
import { YoCommand } from "../command.ts";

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

export class ConfigEditCommand extends YoCommand {
  static override paths = [["config", "edit"]];
  static override usage = YoCommand.Usage({
    description: "Open the config file in your editor, then check it",
    details: "The editor is VISUAL, else EDITOR, and may have arguments. What you save is kept even when it is wrong.",
    examples: [["Edit in a chosen editor", 'VISUAL="code --wait" yo config edit']],
  });

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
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
}
