import { answerQuestion } from "../ask/question.ts";
import { YoCommand } from "./command.ts";
import { optionGroup, restArgument } from "./fields.ts";
import { MODEL_OPTIONS, QUESTION_WORDS } from "./options.ts";

export class AskCommand extends YoCommand {
  static override paths = [["ask"], ["a"]];
  static override usage = YoCommand.Usage({
    description: "Stream an answer; the word ask is optional",
    details: "Piped text is attached to the question, or is the question when there are no words.",
    examples: [
      ["After the first word, dashes belong to the question", "yo what is ls -la"],
      ["Attach piped text", "git diff | yo write a commit message"],
      ["Options may follow a quoted question", 'yo "what is a zombie process" -p ollama'],
      ["Ask about a word that is also a command", "yo ask list"],
    ],
  });

  words = restArgument(QUESTION_WORDS);
  override options = optionGroup(MODEL_OPTIONS);

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    await answerQuestion(this.words.join(" "), this.options, host, reporter);
  }
}
