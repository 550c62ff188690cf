import { defineCommand } from "./command.ts";
import { MODEL_OPTIONS } from "./options.ts";

export const ask = defineCommand({
  paths: [["ask"], ["a"]],
  summary: "Stream an answer; the word ask is optional",
  details: "Piped text is attached to the question, or is the question when there are no words.",
  examples: [
    ["yo what is ls -la", "After the first word, dashes belong to the question"],
    ["git diff | yo write a commit message", "Attach piped text"],
    ['yo "what is a zombie process" -p ollama', "Options may follow a quoted question"],
    ["yo ask list", "Ask about a word that is also a command"],
  ],
  arguments: [{ name: "words", optional: true, rest: "text" }],
  options: MODEL_OPTIONS,
  async run({ args, options, host, reporter }) {
    const { answerQuestion } = await import("../ask/question.ts");
    await answerQuestion(args.join(" "), options, host, reporter);
  },
});
