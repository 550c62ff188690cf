import { answerQuestion } from "../ask/question.ts";
import { asksToFixText } from "../ask/wording.ts";
import { checkShell } from "../doctor/shell.ts";
import { fixLastCommand } from "../propose/fix/fix.ts";
import { lastCommand } from "../shell/last/record.ts";
import { YoCommand } from "./command.ts";
import { optionGroup, restArgument } from "./fields.ts";
import { hasInput } from "./has-input.ts";
import { MODEL_OPTIONS } from "./options.ts";

export class FixCommand extends YoCommand {
  static override paths = [["fix"]];
  static override usage = YoCommand.Usage({
    description: "Diagnose the last command and propose a fix",
    details:
      "Works from the command and its status, which yo init records, and from its output when that is piped in or on the screen of tmux, zellij, GNU screen, kitty or WezTerm. The failed command is never run again. With no model it still mends everyday failures, such as a typo, a missing sudo or a program that is not installed.",
    examples: [
      ["Offer a correction of the command that just failed", "yo fix"],
      ["Add a hint", "yo fix it should skip hidden files"],
      ["Diagnose piped output", "make 2>&1 | yo fix"],
    ],
  });

  hint = restArgument({ name: "hint", optional: true, rest: "text" });
  override options = optionGroup(MODEL_OPTIONS);

  async execute(): Promise<number | undefined> {
    const { host, reporter, literal } = this.context;
    const { options } = this;
    const hint = this.hint.join(" ").trim();
    const last = lastCommand(host.env);
    const situation = { hasInput: hasInput(options, host), lastCommandFailed: Boolean(last && last.status !== 0) };
    if (!literal && !options.last && asksToFixText(hint, situation)) {
      await answerQuestion(`fix ${hint}`, options, host, reporter);
      return 0;
    }
    const howToIntegrate = (): string => {
      const finding = checkShell(host);
      return finding.status === "ok" ? `${finding.detail} Open a new shell, and type yo fix there.` : finding.fix;
    };
    return fixLastCommand({ hint, howToIntegrate }, options, host, reporter);
  }
}
