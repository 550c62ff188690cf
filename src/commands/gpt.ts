import { defineCommand } from "./command.ts";
import { switchProvider } from "./switch.ts";

export const gpt = defineCommand({
  paths: [["gpt"]],
  summary: "Switch to OpenAI and this model",
  examples: [["yo gpt gpt-6-luna", "The same as: yo switch openai gpt-6-luna"]],
  arguments: [{ name: "model", completes: "openai-model" }],
  run: (invocation) => switchProvider.run({ ...invocation, args: ["openai", ...invocation.args] }),
});
