import { defineCommand } from "../command.ts";

export const configEdit = defineCommand({
  paths: [["config", "edit"]],
  summary: "Open the config file in your editor, then check it",
  details: "The editor is VISUAL, else EDITOR, and may have arguments. What you save is kept even when it is wrong.",
  examples: [['VISUAL="code --wait" yo config edit', "Edit in a chosen editor"]],
  run: async (invocation) => (await import("./actions.ts")).editInEditor(invocation),
});
