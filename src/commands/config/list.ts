import { defineCommand } from "../command.ts";

export const configList = defineCommand({
  paths: [["config", "list"]],
  summary: "Print every setting, defaults included",
  details: "API keys, header values and passwords in URLs are masked.",
  examples: [["yo config list", "Show the settings as dotted keys"]],
  run: async (invocation) => (await import("./actions.ts")).listSettings(invocation),
});
