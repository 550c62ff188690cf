import { defineCommand } from "../command.ts";

export const configUnset = defineCommand({
  paths: [["config", "unset"]],
  summary: "Remove one setting, or one table of them",
  details: "Comments in the file are kept. A key that yo does not know can be removed too.",
  examples: [
    ["yo config unset timeout", "Go back to the default"],
    ["yo config unset providers.work", "Remove a provider"],
  ],
  arguments: [{ name: "key", completes: "setting" }],
  run: async (invocation) => (await import("./actions.ts")).unsetSetting(invocation),
});
