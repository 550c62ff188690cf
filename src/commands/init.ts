import { INIT_SHELLS } from "../shell/init/shells.ts";
import { YoError } from "../system/errors.ts";
import { defineCommand } from "./command.ts";

export const init = defineCommand({
  paths: [["init"]],
  summary: "Print a shell's integration script",
  details:
    `The shells are ${INIT_SHELLS.join(", ")}. The script tells yo fix the last command, keeps the shell from ` +
    "acting on a question, and loads Tab completion. Alt-M turns the words on the line into a command; Alt-; explains the line " +
    "(Alt-/ in PowerShell outside Windows).",
  examples: [
    ['eval "$(yo init bash)"', "In ~/.bashrc"],
    ['eval "$(yo init zsh)"', "In ~/.zshrc"],
    ["yo init fish | source", "In ~/.config/fish/config.fish"],
    ["yo init powershell | Out-String | Invoke-Expression", "In $PROFILE"],
  ],
  arguments: [{ name: "shell", completes: INIT_SHELLS }],
  options: {
    quote: { type: "text", value: "LINE", help: "Print LINE as Enter would run it; the script calls this" },
    setting: { type: "list", value: "NAME", help: "A setting of the shell that --quote must heed; repeatable" },
  },
  async run({ args: [typed = ""], options, host, reporter }) {
    const name = INIT_SHELLS.find((shell) => shell === typed.toLowerCase().replace(/^pwsh$/, "powershell"));
    if (!name) {
      throw new YoError("usage", `There is no integration for "${typed}".`, `Use one of: ${INIT_SHELLS.join(", ")}.`);
    }
    if (options.quote !== undefined) {
      const { quoteTypedLine } = await import("../cli/typed-line.ts");
      const line = quoteTypedLine(options.quote, { name, settings: new Set(options.setting) }, host);
      return reporter.result({ shell: name, line }, line);
    }
    const { INIT_SCRIPTS } = await import("../shell/init/scripts.ts");
    reporter.result({ shell: name, script: INIT_SCRIPTS[name] }, INIT_SCRIPTS[name]);
  },
});
