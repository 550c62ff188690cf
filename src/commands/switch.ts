import { defineCommand } from "./command.ts";

export const switchProvider = defineCommand({
  paths: [["switch"]],
  summary: "Change the default provider and model",
  examples: [
    ["yo switch anthropic", "Use that provider's default model"],
    ["yo switch ollama gemma3", "Name the model too"],
  ],
  arguments: [
    { name: "provider", completes: "provider" },
    { name: "model", completes: "model", optional: true },
  ],
  async run({ args: [provider = "", model], host, reporter }) {
    const { changeDefault } = await import("../setup/default-model.ts");
    await changeDefault(provider, model, host, reporter);
  },
});
