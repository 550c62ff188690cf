import { defineCommand } from "./command.ts";
import { MODEL_OPTIONS } from "./options.ts";

export const fix = defineCommand({
  paths: [["fix"]],
  summary: "Diagnose the last command and propose a fix",
  details:
    "Works from the command and its status, which yo init records, and from its output when that is piped in or on " +
    "the screen of tmux, zellij, GNU screen, kitty or WezTerm. " +
    "The failed command is never run again. With no model it still mends a mistyped program, " +
    "subcommand or option.",
  examples: [
    ["yo fix", "Offer a correction of the command that just failed"],
    ["yo fix it should skip hidden files", "Add a hint"],
    ["make 2>&1 | yo fix", "Diagnose piped output"],
  ],
  arguments: [{ name: "hint", optional: true, rest: "text" }],
  options: MODEL_OPTIONS,
  async run({ args, options, host, reporter }) {
    const [{ fixLastCommand }, { checkShell }] = await Promise.all([
      import("../propose/fix/fix.ts"),
      import("../doctor/shell.ts"),
    ]);
    const howToIntegrate = (): string => {
      const finding = checkShell(host);
      return finding.status === "ok" ? `${finding.detail} Open a new shell, and type yo fix there.` : finding.fix;
    };
    return fixLastCommand({ hint: args.join(" ").trim(), howToIntegrate }, options, host, reporter);
  },
});
