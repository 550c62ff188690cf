import { APIS } from "../config/types.ts";
import { runSetup } from "../setup/run.ts";
import { YoCommand } from "./command.ts";
import { optionGroup } from "./fields.ts";
import { MODEL_OPTIONS } from "./options.ts";

export class SetupCommand extends YoCommand {
  static override paths = [["setup"]];
  static override usage = YoCommand.Usage({
    description: "Choose a provider, key and model",
    details:
      "On a terminal it asks for what the options leave open. Otherwise it reads the key from standard input. The key goes to the system's keychain if there is one, else into the config file.",
    examples: [
      ["Step by step", "yo setup"],
      ["With no questions", "yo setup -p anthropic < key.txt"],
      ["Add a compatible server", "yo setup -p work --base-url https://llm.example.com/v1"],
    ],
  });

  override options = optionGroup({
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
  });

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    await runSetup(this.options, host, reporter);
  }
}
