import { defineCommand } from "./command.ts";
import { MODEL_OPTIONS } from "./options.ts";

export const cmd = defineCommand({
  paths: [["cmd"]],
  summary: "Propose a command, checked against the manuals",
  details:
    "On a terminal you can run, edit, revise, explain or copy it. Nothing runs until you press r, and a high risk needs a " +
    "typed yes. In a pipe or with --json the command is only printed.",
  examples: [
    ["yo cmd find files over 100 MB", "Show a command and offer to run it"],
    ["yo cmd -c only in my home folder", "Change the last one"],
    ["ls | yo cmd rename these to lower case", "Attach piped text"],
  ],
  arguments: [{ name: "task", optional: true, rest: "text" }],
  options: MODEL_OPTIONS,
  async run({ args, options, host, reporter }) {
    const { commandForTask } = await import("../propose/task.ts");
    return commandForTask(args.join(" "), options, host, reporter);
  },
});
