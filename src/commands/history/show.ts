import { defineCommand } from "../command.ts";

export const historyShow = defineCommand({
  paths: [["history", "show"]],
  summary: "Show a conversation, by default the latest",
  details: "Takes an id from yo history, or a name given with -C.",
  examples: [["yo history show 12", "Read conversation 12 again"]],
  arguments: [{ name: "conversation", completes: "conversation", optional: true }],
  options: { raw: { type: "flag", help: "Do not render Markdown" } },
  async run({ args: [ref], options, host, reporter }): Promise<void> {
    const { requireConversation } = await import("./find.ts");
    const conversation = requireConversation(ref, host, reporter);
    if (reporter.json) return reporter.result(conversation, "");
    const { formatConversation } = await import("./views/conversation.ts");
    const width = host.stdout.isTerminal && !options.raw ? host.stdout.columns() : undefined;
    reporter.result(conversation, formatConversation(conversation, { paint: reporter.paint, width }));
  },
});
