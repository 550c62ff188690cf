import { defineCommand } from "../command.ts";

export const historyExport = defineCommand({
  paths: [["history", "export"]],
  summary: "Print every conversation, or one, to keep or move",
  details: "JSON Lines loses nothing and can be imported. Markdown is for reading.",
  examples: [
    ["yo history export > history.jsonl", "Back up everything"],
    ["yo history export 12 --format markdown", "One conversation as a document"],
  ],
  arguments: [{ name: "conversation", completes: "conversation", optional: true }],
  options: {
    format: { type: "text", value: "FORMAT", choices: ["jsonl", "markdown"], help: "jsonl, the default, or markdown" },
  },
  async run({ args: [ref], options, host, reporter }): Promise<void> {
    const { requireConversation } = await import("./find.ts");
    const { allConversations } = await import("../../history/read.ts");
    const { toJsonLine } = await import("../../history/json-lines.ts");
    const { toMarkdown } = await import("./views/markdown.ts");
    const conversations =
      ref === undefined
        ? allConversations(host, (text) => reporter.warn(text))
        : [requireConversation(ref, host, reporter)];
    const format = options.format === "markdown" ? toMarkdown : toJsonLine;
    if (reporter.json) {
      const all = [...conversations];
      return reporter.result({ conversations: all, text: options.format && all.map(format).join("") }, "");
    }
    let isEmpty = true;
    for (const conversation of conversations) {
      host.stdout.write(format(conversation));
      isEmpty = false;
    }
    if (isEmpty) reporter.notice("No conversations are stored.");
  },
});
