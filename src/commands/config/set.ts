import { defineCommand } from "../command.ts";

function startsLikeKey(word: string): boolean {
  // The router is synchronous, and no other command should pay for the table of settings.
  const { ourPath, settingsUnder }: typeof import("../../config/schema.ts") = require("../../config/schema.ts");
  return settingsUnder(ourPath(word.split(".", 1))).length > 0;
}

export const configSet = defineCommand({
  paths: [["config", "set"]],
  summary: "Change one setting",
  details: "The value is checked first, and comments in the file are kept. Write a list or a table as in TOML.",
  examples: [
    ['yo config set instructions "I use zsh and podman"', "Add to every system prompt"],
    ["yo config set providers.work.api_key_env WORK_KEY", "Name the variable that holds a key"],
    [`yo config set providers.agent.command '["my-agent", "--print"]'`, "Set a list"],
  ],
  arguments: [
    { name: "key", completes: "setting" },
    // After a real key, stray words are a mistake. Taken as a question, they could send a secret to the model.
    {
      name: "value",
      completes: "setting-value",
      rest: "words",
      fits: (_, all) => all.length === 2 || startsLikeKey(all[0] ?? ""),
    },
  ],
  run: async (invocation) => (await import("./actions.ts")).setSetting(invocation),
});
