import { YoError } from "../system/errors.ts";
import { defineCommand } from "./command.ts";

const SHELLS = ["bash", "zsh", "fish", "powershell", "elvish"] as const;

export const complete = defineCommand({
  paths: [["complete"]],
  summary: "Print a shell's Tab completion script",
  details: `The shells are ${SHELLS.join(", ")}. The script asks yo at each Tab, so an update needs no new one.`,
  examples: [
    ['eval "$(yo complete bash)"', "In ~/.bashrc; zsh is alike"],
    ["yo complete fish > ~/.config/fish/completions/yo.fish", "Install for fish"],
    ["yo complete powershell | Out-String | Invoke-Expression", "In $PROFILE"],
    ["eval (yo complete elvish | slurp)", "In rc.elv"],
  ],
  arguments: [{ name: "shell", completes: SHELLS }],
  async run({ args: [typed = ""], reporter }) {
    const shell = SHELLS.find((name) => name === typed.toLowerCase().replace(/^pwsh$/, "powershell"));
    if (!shell) {
      throw new YoError("usage", `There are no completions for "${typed}".`, `Use one of: ${SHELLS.join(", ")}.`);
    }
    const { COMPLETION_SCRIPTS } = await import("../shell/completions/scripts.ts");
    const script = COMPLETION_SCRIPTS[shell];
    reporter.result({ shell, script }, script.trimEnd());
  },
});
