import { restArgument } from "./fields.ts";
import { READS_FILES, RoleCommand } from "./role.ts";

export class SummarizeCommand extends RoleCommand {
  static override paths = [["summarize"], ["summarise"]];
  static override usage = RoleCommand.Usage({
    description: "Summarize a file, URL or text",
    details: READS_FILES,
    examples: [
      ["Summarize a file", "yo summarize report.pdf"],
      ["Summarize piped text", "git log -20 | yo summarize"],
    ],
  });

  readonly role = "summarize";
  words = restArgument({ name: "source", optional: true, rest: "text" });
}
