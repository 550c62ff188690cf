import { INIT_SCRIPTS } from "../shell/init/scripts.ts";
import { INIT_SHELLS } from "../shell/init/shells.ts";
import { YoError } from "../system/errors.ts";
import { YoCommand } from "./command.ts";
import { argument, optionGroup } from "./fields.ts";

export class InitCommand extends YoCommand {
  static override paths = [["init"]];
  static override usage = YoCommand.Usage({
    description: "Print a shell's integration script",
    details:
      `The shells are ${INIT_SHELLS.join(", ")}. The script tells yo fix the last command, keeps the shell from ` +
      "acting on a question, and loads Tab completion. Alt-M turns the words on the line into a command; Alt-; explains the line " +
      "(Alt-/ in PowerShell outside Windows).",
    examples: [
      ["In ~/.bashrc", 'eval "$(yo init bash)"'],
      ["In ~/.zshrc", 'eval "$(yo init zsh)"'],
      ["In ~/.config/fish/config.fish", "yo init fish | source"],
      ["In $PROFILE", "yo init powershell | Out-String | Invoke-Expression"],
    ],
  });

  shell = argument({ name: "shell", completes: INIT_SHELLS });
  override options = optionGroup({
    quote: { type: "text", value: "LINE", help: "Print LINE as Enter would run it; the script calls this" },
    setting: { type: "list", value: "NAME", help: "A setting of the shell that --quote must heed; repeatable" },
  });

  async execute(): Promise<void> {
    const { reporter, quoteTypedLine } = this.context;
    const { quote, setting } = this.options;
    const name = INIT_SHELLS.find((shell) => shell === this.shell.toLowerCase().replace(/^pwsh$/, "powershell"));
    if (!name) {
      throw new YoError(
        "usage",
        `There is no integration for "${this.shell}".`,
        `Use one of: ${INIT_SHELLS.join(", ")}.`,
      );
    }
    if (quote === undefined) return reporter.result({ shell: name, script: INIT_SCRIPTS[name] }, INIT_SCRIPTS[name]);
    const line = await quoteTypedLine(quote, { name, settings: new Set(setting) });
    reporter.result({ shell: name, line }, line);
  }
}
