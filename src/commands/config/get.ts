import { defineCommand } from "../command.ts";

export const configGet = defineCommand({
  paths: [["config", "get"]],
  summary: "Print one setting, or one table of them",
  details: "API keys, header values and passwords in URLs are masked.",
  examples: [
    ["yo config get timeout", "Print a value, or its default"],
    ["yo config get providers.work", "Print all of one provider's settings"],
  ],
  arguments: [{ name: "key", completes: "setting" }],
  run: async (invocation) => (await import("./actions.ts")).getSetting(invocation),
});
