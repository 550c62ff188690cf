import { defineCommand } from "../command.ts";
import { MODEL_OPTIONS } from "../options.ts";

export const historyImport = defineCommand({
  paths: [["history", "import"]],
  summary: "Add conversations from an export, or from the Rust program yo",
  details:
    "Reads files or standard input. With neither, reads history.txt and chats.db in the config folder, and leaves them as they are. Nothing is added twice.",
  examples: [
    ["yo history import history.jsonl", "Restore a backup"],
    ["yo history import", "Bring over the Rust program's history"],
  ],
  arguments: [
    {
      name: "file",
      completes: "file",
      optional: true,
      rest: "words",
      fits: (word, all) => all.length === 1 || /[./\\]/.test(word),
    },
  ],
  options: { "no-redact": MODEL_OPTIONS["no-redact"], "no-stdin": MODEL_OPTIONS["no-stdin"] },
  async run({ args, options, host, reporter }): Promise<void> {
    const { findSources } = await import("./import-sources.ts");
    const { importSources } = await import("./import-run.ts");
    const sources = await findSources(args, !options["no-stdin"], host, reporter);
    importSources(sources, !options["no-redact"], host, reporter);
  },
});
