import { APIS } from "../config/types.ts";
import { defineCommand } from "./command.ts";
import { MODEL_OPTIONS } from "./options.ts";

export const setup = defineCommand({
  paths: [["setup"]],
  summary: "Choose a provider, key and model",
  details:
    "On a terminal it asks for what the options leave open. Otherwise it reads the key from standard input. The key goes to the system's keychain if there is one, else into the config file.",
  examples: [
    ["yo setup", "Step by step"],
    ["yo setup -p anthropic < key.txt", "With no questions"],
    ["yo setup -p work --base-url https://llm.example.com/v1", "Add a compatible server"],
  ],
  options: {
    provider: { ...MODEL_OPTIONS.provider, help: "A preset, or a name for your own server" },
    model: { ...MODEL_OPTIONS.model, help: "The default model" },
    "base-url": { type: "text", value: "URL", help: "The server's address" },
    api: {
      type: "text",
      value: "API",
      choices: APIS.filter((api) => api !== "command"),
      help: "The protocol of your own server; openai-chat by default",
    },
    "no-check": { type: "flag", help: "Save without contacting the provider" },
    "no-keychain": { type: "flag", help: "Keep the key in the config file" },
    "no-stdin": MODEL_OPTIONS["no-stdin"],
    timeout: MODEL_OPTIONS.timeout,
  },
  async run({ options, host, reporter }) {
    const { runSetup } = await import("../setup/run.ts");
    await runSetup(options, host, reporter);
  },
});
