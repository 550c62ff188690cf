import { defineCommand } from "./command.ts";
import { MODEL_OPTIONS } from "./options.ts";

export const chat = defineCommand({
  paths: [["chat"]],
  summary: "Hold a conversation",
  details: "Type /help there for its commands and keys. When standard input is not a terminal, each line is a message.",
  examples: [
    ["yo chat", "Start a conversation; Ctrl-D leaves"],
    ["yo chat -c", "Pick up the latest one"],
    ["yo chat -f src/main.ts", "Attach a file to the first message"],
  ],
  options: MODEL_OPTIONS,
  async run({ options, host, reporter }) {
    const { runChat } = await import("../chat/run.ts");
    return runChat(options, host, reporter);
  },
});
