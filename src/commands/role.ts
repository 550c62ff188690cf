import { answerQuestion } from "../ask/question.ts";
import { readRoleArguments } from "../ask/role-arguments.ts";
import type { BuiltInRoleName } from "../ask/roles.ts";
import { YoError } from "../system/errors.ts";
import { YoCommand } from "./command.ts";
import { optionGroup } from "./fields.ts";
import { hasInput } from "./has-input.ts";
import { MODEL_OPTIONS } from "./options.ts";
import type { OptionValues } from "./spec.ts";

export const READS_FILES =
  "An argument that names a file is read, as is standard input. After --, all arguments are text.";

/** A command that asks with one of the built-in roles. */
export abstract class RoleCommand extends YoCommand {
  abstract readonly role: BuiltInRoleName;
  abstract words: string[];
  override options: OptionValues<typeof MODEL_OPTIONS> & { to?: string } = optionGroup(MODEL_OPTIONS);

  async execute(): Promise<void> {
    const { host, reporter, literal } = this.context;
    const { role, options } = this;
    if (options.role !== undefined && options.role !== role) {
      throw new YoError(
        "usage",
        `yo ${role} is a role already.`,
        `Add to it with -s TEXT, or run: yo -r ${options.role} …`,
      );
    }
    const { files, words, to } = await readRoleArguments(role, this.words, {
      literal,
      to: options.to,
      hasInput: hasInput(options, host),
      continues: options.continue || options.conversation !== undefined,
    });
    const skipsManuals = options["no-manuals"] || role === "translate";
    const asked = { ...options, role, to, file: [...files, ...options.file], "no-manuals": skipsManuals };
    await answerQuestion(words.join(" "), asked, host, reporter);
  }
}
