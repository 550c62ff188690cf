import { restArgument } from "./fields.ts";
import { READS_FILES, RoleCommand } from "./role.ts";

export class DocCommand extends RoleCommand {
  static override paths = [["doc"]];
  static override usage = RoleCommand.Usage({
    description: "Write documentation for a file or text",
    details: READS_FILES,
    examples: [["Document a source file", "yo doc src/parser.ts"]],
  });

  readonly role = "doc";
  words = restArgument({ name: "source", optional: true, rest: "text" });
}
