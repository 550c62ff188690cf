import { INIT_SHELLS, type LiveShell } from "../shell/init/shells.ts";
import { YoError } from "../system/errors.ts";
import type { Host } from "../system/host.ts";
import { type Command, defineCommand } from "./command.ts";

type Quote = (line: string, shell: LiveShell, host: Host) => Promise<string>;

/** `quote` is handed in because it needs the router, which knows every command. */
export const initCommand = (quote: Quote): Command =>
  defineCommand({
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
        const line = await quote(options.quote, { name, settings: new Set(options.setting) }, host);
        return reporter.result({ shell: name, line }, line);
      }
      const { INIT_SCRIPTS } = await import("../shell/init/scripts.ts");
      reporter.result({ shell: name, script: INIT_SCRIPTS[name] }, INIT_SCRIPTS[name]);
    },
  });
