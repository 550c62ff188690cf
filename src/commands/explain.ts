import { explainLine, readLine } from "../explain/explain.ts";
import { isQuestion } from "../explain/is-question.ts";
import { YoCommand } from "./command.ts";
import { optionGroup, restArgument } from "./fields.ts";
import { MODEL_OPTIONS } from "./options.ts";

export class ExplainCommand extends YoCommand {
  static override paths = [["explain"]];
  static override usage = YoCommand.Usage({
    description: "Annotate a command line from the manuals",
    details:
      "Needs no model, and runs nothing from the line. Quote a line that holds | > ; or $, or your shell will act on it. Plain words that start with no known command are a question, and on a terminal so is a subject such as docker volumes. Only then do the model's options apply.",
    examples: [
      ["After the first word, options belong to the line", "yo explain tar xzf site.tgz"],
      ["Quote a line that has operators", "yo explain 'du -s * | sort -n'"],
      ["Read the line from standard input", "yo explain < deploy.sh"],
      ["Annotate, even if it reads as a question", "yo explain -- mytool build"],
    ],
  });

  line = restArgument({ name: "line", optional: true, rest: "line" });
  override options = optionGroup(MODEL_OPTIONS);

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    if (this.context.literal || !(await isQuestion(this.line, this.options, host, reporter))) {
      return explainLine(await readLine(this.line, this.options["no-stdin"], host, reporter), host, reporter);
    }
    const { answerQuestion } = await import("../ask/question.ts");
    await answerQuestion(["explain", ...this.line].join(" "), this.options, host, reporter);
  }
}
