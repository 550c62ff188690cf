import { defineCommand } from "./command.ts";
import { MODEL_OPTIONS } from "./options.ts";

export const explain = defineCommand({
  paths: [["explain"]],
  summary: "Annotate a command line from the manuals",
  details:
    "Needs no model, and runs nothing from the line. Quote a line that holds | > ; or $, or your shell will act on it. " +
    "Plain words that start with no known command are a question, and only then do the model's options apply.",
  examples: [
    ["yo explain tar xzf site.tgz", "After the first word, options belong to the line"],
    ["yo explain 'du -s * | sort -n'", "Quote a line that has operators"],
    ["yo explain < deploy.sh", "Read the line from standard input"],
    ["yo explain -- mytool build", "Annotate, even if it reads as a question"],
  ],
  arguments: [{ name: "line", optional: true, rest: "line" }],
  options: MODEL_OPTIONS,
  async run({ args, literal, options, host, reporter }) {
    const { explainLine, isQuestion, readLine } = await import("../explain/explain.ts");
    if (literal || !(await isQuestion(args, host))) {
      return explainLine(await readLine(args, options["no-stdin"], host, reporter), host, reporter);
    }
    const { answerQuestion } = await import("../ask/question.ts");
    await answerQuestion(["explain", ...args].join(" "), options, host, reporter);
  },
});
