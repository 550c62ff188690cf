// Measures how often a model is right through yo, with and without the manuals. See docs/testing.md.

import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { messageOf } from "../../src/system/errors.ts";
import { sandboxFault } from "../sandbox.ts";
import { type Asking, askYo, type Reply } from "./ask.ts";
import { measureTools } from "./folder.ts";
import { judgeAnswer, judgeCommand, type Verdict } from "./judge.ts";
import { QUESTIONS, type Question } from "./questions.ts";
import { TASKS, type Task } from "./tasks.ts";

const ROOT = join(import.meta.dir, "../..");
const USAGE = `Usage: npm run eval -- [options]
  -p, --provider NAME    as for yo; without these two, your config decides
  -m, --model NAME
  --half report|tune|all which half of each set (report)
  --only tasks|questions one set alone
  --tools                in place of those, 20 questions about a folder, with and without tools
  --match TEXT           only those whose words hold TEXT
  --every N              only every Nth
  --max-tokens N         the cap on each answer (60); a reasoning model needs far more
  --temperature T        (0); "default" sends none
  --cache FOLDER         where answers and results.json are kept (.cache/eval)`;

interface Result extends Verdict {
  readonly set: string;
  readonly words: string;
  readonly hasManuals: boolean;
  readonly reply: Reply;
}

function readOptions() {
  const text = { type: "string" } as const;
  const { values } = parseArgs({
    options: {
      provider: { ...text, short: "p" },
      model: { ...text, short: "m" },
      half: { ...text, default: "report" },
      only: text,
      tools: { type: "boolean" },
      match: { ...text, default: "" },
      every: { ...text, default: "1" },
      "max-tokens": { ...text, default: "60" },
      temperature: { ...text, default: "0" },
      cache: { ...text, default: join(ROOT, ".cache/eval") },
      help: { type: "boolean", short: "h" },
    },
  });
  if (!["report", "tune", "all"].includes(values.half)) throw new Error("--half takes report, tune or all.");
  if (!["tasks", "questions", undefined].includes(values.only)) throw new Error("--only takes tasks or questions.");
  if (!/^[1-9]\d*$/.test(values.every)) throw new Error("--every takes a whole number, from 1.");
  return values;
}

type Options = ReturnType<typeof readOptions>;

/** The first, third and so on are for tuning. The others are for reporting. */
function choose<Item extends Task | Question>(set: string, items: readonly Item[], options: Options): Item[] {
  if ((options.only ?? set) !== set) return [];
  return items
    .filter((_, at) => options.half === "all" || options.half === (at % 2 === 0 ? "tune" : "report"))
    .filter(({ words }) => words.includes(options.match))
    .filter((_, at) => at % Number(options.every) === 0);
}

async function measure(item: Task | Question, hasManuals: boolean, asking: Asking): Promise<Result> {
  const { words } = item;
  const args = [...(hasManuals ? [] : ["--no-manuals"]), "--", words];
  if ("reference" in item) {
    const reply = await askYo("cmd", args, asking);
    const verdict = reply.command ? judgeCommand(item, reply.command) : { isRight: false, invented: [] };
    return { set: "tasks", words, hasManuals, reply, ...verdict };
  }
  const reply = await askYo("ask", args, asking);
  // The cap may have cut the last word in two, which would then look invented.
  const text = reply.finish === "length" ? reply.text?.replace(/\S*$/, "") : reply.text;
  return { set: "questions", words, hasManuals, reply, ...judgeAnswer(item, text ?? "") };
}

function unwarned({ invented, reply }: Result): number {
  const doubted = (reply.warnings ?? []).flatMap((warning) => warning.match(/(?<!\w)--?\w[\w-]*/g) ?? []);
  const bare = (option: string): string => option.replace(/^-+/, "");
  return invented.filter((option) => !doubted.some((other) => bare(other) === bare(option))).length;
}

function summaryLine(name: string, results: readonly Result[]): string {
  const right = results.filter(({ isRight }) => isRight).length;
  const share = `${right} of ${results.length} right (${Math.round((100 * right) / results.length)}%)`;
  const invented = results.flatMap((result) => result.invented).length;
  const silent = results.reduce((sum, result) => sum + unwarned(result), 0);
  return `${name.padEnd(28)}${share.padEnd(26)}invented options: ${invented}, with no warning: ${silent}`;
}

function summary(results: readonly Result[]): string[] {
  return ["tasks", "questions", "all"].flatMap((set) =>
    [true, false].flatMap((hasManuals) => {
      const part = results.filter((result) => result.hasManuals === hasManuals && [result.set, "all"].includes(set));
      return part.length > 0 ? [summaryLine(`${set}, ${hasManuals ? "with" : "without"} manuals`, part)] : [];
    }),
  );
}

async function main(): Promise<void> {
  const options = readOptions();
  if (options.help) return console.log(USAGE);
  const fault = sandboxFault();
  if (fault) throw new Error(`A model's commands run only in a sandbox, which needs Linux and bubblewrap: ${fault}`);
  const items = [...choose("tasks", TASKS, options), ...choose("questions", QUESTIONS, options)];
  if (items.length === 0) throw new Error("No task or question fits those options. See --help.");
  const passed = (["provider", "model", "max-tokens", "temperature"] as const).flatMap((name) =>
    options[name] === undefined || options[name] === "default" ? [] : [`--${name}=${options[name]}`],
  );
  const cache = resolve(process.env.INIT_CWD ?? ".", options.cache);
  const asking = { executable: join(ROOT, "dist/yo"), options: passed, cache };
  if (options.tools) return console.log(measureTools(asking).join("\n"));
  const results: Result[] = [];
  mkdirSync(cache, { recursive: true });
  for (const [at, item] of items.entries()) {
    for (const hasManuals of [false, true]) results.push(await measure(item, hasManuals, asking));
    writeFileSync(join(cache, "results.json"), JSON.stringify(results, null, 2));
    console.error(`${at + 1} of ${items.length}`);
  }
  const { provider, model } = results.find(({ reply }) => reply.model)?.reply ?? {};
  console.log([`${provider ?? "unknown"} ${model ?? "model"}, half: ${options.half}`, ...summary(results)].join("\n"));
}

await main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exit(1);
});
