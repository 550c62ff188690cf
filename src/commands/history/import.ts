import { runImport } from "../../history/import-run.ts";
import { redact } from "../../input/masking/redact.ts";
import { YoCommand } from "../command.ts";
import { optionGroup, restArgument } from "../fields.ts";
import { MODEL_OPTIONS } from "../options.ts";
import { findSources } from "./import-sources.ts";

export class HistoryImportCommand extends YoCommand {
  static override paths = [["history", "import"]];
  static override usage = YoCommand.Usage({
    description: "Add conversations from an export, or from the Rust program yo",
    details:
      "Reads files or standard input. With neither, reads history.txt and chats.db in the config folder, and leaves them as they are. Nothing is added twice.",
    examples: [
      ["Restore a backup", "yo history import history.jsonl"],
      ["Bring over the Rust program's history", "yo history import"],
    ],
  });

  files = restArgument({
    name: "file",
    completes: "file",
    optional: true,
    rest: "words",
    fits: (word, all) => all.length === 1 || /[./\\]/.test(word),
  });
  override options = optionGroup({ "no-redact": MODEL_OPTIONS["no-redact"], "no-stdin": MODEL_OPTIONS["no-stdin"] });

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    await runImport(host, reporter, this.options["no-redact"] ? undefined : redact, (scratch, pause) =>
      findSources(this.files, !this.options["no-stdin"], host, reporter, scratch, pause),
    );
  }
}
