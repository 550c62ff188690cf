import { optionGroup, restArgument } from "./fields.ts";
import { MODEL_OPTIONS } from "./options.ts";
import { READS_FILES, RoleCommand } from "./role.ts";

export class TranslateCommand extends RoleCommand {
  static override paths = [["translate"]];
  static override usage = RoleCommand.Usage({
    description: "Translate a file or text",
    details: READS_FILES,
    examples: [
      ["Name the language in words, or with --to", "yo translate good morning to French"],
      ["Translate a file", "yo translate notes.md --to ja > notes.ja.md"],
    ],
  });

  readonly role = "translate";
  words = restArgument({ name: "text", optional: true, rest: "text" });
  override options = optionGroup({
    to: { type: "text", value: "LANG", trails: true, help: "The language to translate into" },
    ...MODEL_OPTIONS,
  });
}
