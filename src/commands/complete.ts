import { COMPLETION_SCRIPTS } from "../shell/completions/scripts.ts";
import { YoError } from "../system/errors.ts";
import { YoCommand } from "./command.ts";
import { argument } from "./fields.ts";

const SHELLS = ["bash", "zsh", "fish", "powershell", "elvish"] as const;

export class CompleteCommand extends YoCommand {
  static override paths = [["complete"]];
  static override usage = YoCommand.Usage({
    description: "Print a shell's Tab completion script",
    details: `The shells are ${SHELLS.join(", ")}. The script asks yo at each Tab, so an update needs no new one.`,
    examples: [
      ["In ~/.bashrc; zsh is alike", 'eval "$(yo complete bash)"'],
      ["Install for fish", "yo complete fish > ~/.config/fish/completions/yo.fish"],
      ["In $PROFILE", "yo complete powershell | Out-String | Invoke-Expression"],
      ["In rc.elv", "eval (yo complete elvish | slurp)"],
    ],
  });

  shell = argument({ name: "shell", completes: SHELLS });

  async execute(): Promise<void> {
    const { reporter } = this.context;
    const shell = SHELLS.find((name) => name === this.shell.toLowerCase().replace(/^pwsh$/, "powershell"));
    if (!shell) {
      throw new YoError("usage", `There are no completions for "${this.shell}".`, `Use one of: ${SHELLS.join(", ")}.`);
    }
    const script = COMPLETION_SCRIPTS[shell];
    reporter.result({ shell, script }, script.trimEnd());
  }
}
