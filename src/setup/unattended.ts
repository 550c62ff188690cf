import type { Context } from "../context.ts";
import { readPiped } from "../input/stdin.ts";
import { baseUrlOf } from "../providers/catalog.ts";
import { missingKey } from "../providers/connect.ts";
import { YoError } from "../system/errors.ts";
import { checkProvider, noChatModel } from "./check.ts";
import {
  type Choice,
  entryFor,
  keyProblem,
  LONGEST_KEY,
  type SetupOptions,
  suggestedModel,
  UNNAMED_SERVER,
} from "./choice.ts";

async function pipedKey({ host, reporter }: Context): Promise<string | undefined> {
  const key = (await readPiped(host.stdin, true, reporter, { bytes: LONGEST_KEY, name: "16 KiB" })).trim();
  const problem = keyProblem(key);
  if (problem) throw new YoError("input", "Standard input does not hold a key.", problem);
  return key || undefined;
}

function withAdvice(error: unknown): never {
  if (!(error instanceof YoError) || error.exitCode !== 1) throw error;
  const advice = error.code === "auth" ? "Give a key that it accepts on standard input." : error.hint;
  throw new YoError(error.code, error.message, `${advice}\nNothing was saved. --no-check saves without checking.`);
}

/** The choice that the options and standard input make, with no questions. */
export async function chooseFromOptions(context: Context, options: SetupOptions): Promise<Choice> {
  const { host, reporter, config } = context;
  // Never guessed, since a wrong guess would hand the key to another company.
  const name = options.provider ?? (options["base-url"] === undefined ? undefined : UNNAMED_SERVER);
  if (name === undefined) {
    const hint = "Name it, and give any key on standard input: yo setup --provider openai < key.txt";
    throw new YoError("usage", "There is no terminal on which to ask for the provider.", hint);
  }
  const entry = entryFor(name, options, config);
  if (entry.api === "command") return { entry, model: options.model, isChecked: false };
  baseUrlOf(entry, host.env);
  const key = options["no-stdin"] ? undefined : await pipedKey(context);
  if (key) reporter.hide(key);
  const problem = !key && missingKey(entry, host.env);
  if (problem) throw new YoError("config", problem.message, `Give it on standard input: yo setup -p ${name} < key.txt`);

  const isChecked = !options["no-check"];
  const models = isChecked ? await checkProvider(context, entry, key, options.model).catch(withAdvice) : [];
  const model = options.model ?? suggestedModel(entry, config, models);
  if (isChecked && !model) throw noChatModel(entry);
  if (isChecked && !models.some((id) => id === model || id === `${model}:latest`)) {
    reporter.warn(
      `${name} does not list ${model}. Unless it is an alias or a deployment, choose one from \`yo list\`.`,
    );
  }
  return { entry, key, model, isChecked };
}
