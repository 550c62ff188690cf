import type { ModelFlags } from "../ask/options.ts";
import type { BuiltInRoleName } from "../ask/roles.ts";
import { YoError } from "../system/errors.ts";
import { defineCommand, type Invocation } from "./command.ts";
import { MODEL_OPTIONS } from "./options.ts";

const READS_FILES = "An argument that names a file is read, as is standard input. After --, all arguments are text.";

async function runRole(
  role: BuiltInRoleName,
  { args, literal, options, host, reporter }: Omit<Invocation, "options"> & { options: ModelFlags },
): Promise<void> {
  if (options.role !== undefined && options.role !== role) {
    throw new YoError(
      "usage",
      `yo ${role} is a role already.`,
      `Add to it with -s TEXT, or run: yo -r ${options.role} …`,
    );
  }
  const { sortArguments } = await import("../ask/role-arguments.ts");
  const { answerQuestion } = await import("../ask/question.ts");
  const { files, words } = literal ? { files: [], words: args } : sortArguments(role, args);
  const skipsManuals = options["no-manuals"] || role === "translate";
  const asked = { ...options, role, file: [...files, ...options.file], "no-manuals": skipsManuals };
  await answerQuestion(words.join(" "), asked, host, reporter);
}

export const summarize = defineCommand({
  paths: [["summarize"], ["summarise"]],
  summary: "Summarize a file, URL or text",
  details: READS_FILES,
  examples: [
    ["yo summarize report.pdf", "Summarize a file"],
    ["git log -20 | yo summarize", "Summarize piped text"],
  ],
  arguments: [{ name: "source", optional: true, rest: "text" }],
  options: MODEL_OPTIONS,
  run: (invocation) => runRole("summarize", invocation),
});

export const translate = defineCommand({
  paths: [["translate"]],
  summary: "Translate a file or text",
  details: READS_FILES,
  examples: [
    ["yo translate good morning --to French", "--to may follow the text"],
    ["yo translate notes.md --to ja > notes.ja.md", "Translate a file"],
  ],
  arguments: [{ name: "text", optional: true, rest: "text" }],
  options: {
    to: { type: "text", value: "LANG", trails: true, help: "The language to translate into" },
    ...MODEL_OPTIONS,
  },
  run: (invocation) => runRole("translate", invocation),
});

export const code = defineCommand({
  paths: [["code"]],
  summary: "Write code; a pipe gets the code alone",
  details: READS_FILES,
  examples: [["yo code fizzbuzz in python > fizz.py", "Save a program that runs as it is"]],
  arguments: [{ name: "task", optional: true, rest: "text" }],
  options: MODEL_OPTIONS,
  run: (invocation) => runRole("code", invocation),
});

export const doc = defineCommand({
  paths: [["doc"]],
  summary: "Write documentation for a file or text",
  details: READS_FILES,
  examples: [["yo doc src/parser.ts", "Document a source file"]],
  arguments: [{ name: "source", optional: true, rest: "text" }],
  options: MODEL_OPTIONS,
  run: (invocation) => runRole("doc", invocation),
});
