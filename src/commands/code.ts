import { restArgument } from "./fields.ts";
import { READS_FILES, RoleCommand } from "./role.ts";

export class CodeCommand extends RoleCommand {
  static override paths = [["code"]];
  static override usage = RoleCommand.Usage({
    description: "Write code; a pipe gets the code alone",
    details: READS_FILES,
    examples: [["Save a program that runs as it is", "yo code fizzbuzz in python > fizz.py"]],
  });

  readonly role = "code";
  words = restArgument({ name: "task", optional: true, rest: "text" });
}
