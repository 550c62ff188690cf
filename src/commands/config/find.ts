import { defineCommand } from "../command.ts";

export const configFind = defineCommand({
  paths: [["config"], ["config", "find"]],
  summary: "Print the path of the config file",
  details: "The file need not exist. YO_CONFIG names another.",
  examples: [["yo config", "Show where settings are kept"]],
  run: async (invocation) => (await import("./actions.ts")).findConfig(invocation),
});
