import { readPiped } from "../input/stdin.ts";
import { HOW_TO_ADD_A_MODEL, selectModel } from "../providers/select.ts";
import { YoError } from "../system/errors.ts";
import type { Host } from "../system/host.ts";
import type { Reporter } from "../terminal/reporter.ts";
import { sanitize } from "../terminal/sanitize.ts";
import { exchange } from "./exchange.ts";
import { groundingFor } from "./grounding.ts";
import { openContext, type Session, withProviders } from "./session.ts";
import { defaultPrompt } from "./system-prompt.ts";

export interface AskOptions {
  provider?: string;
  model?: string;
  "max-tokens"?: number;
  temperature?: number;
  effort?: string;
  system?: string;
  timeout?: number;
  usage: boolean;
  reasoning: boolean;
  "no-stdin": boolean;
  "no-manuals": boolean;
}

interface Question {
  /** All that the model is sent. */
  text: string;
  /** The part to look up in the manuals: the question without its attachments. */
  searched: string;
}

/** Piped text that is longer, or of several lines, is a document rather than a question. */
const SHORT_QUESTION = /^.{1,1000}$/;

async function readQuestion(words: string, options: AskOptions, host: Host, reporter: Reporter): Promise<Question> {
  const typed = words.trim();
  const piped = options["no-stdin"] ? "" : await readPiped(host.stdin, typed !== "", reporter);
  const text = [words, piped].filter((part) => part.trim()).join("\n\n");
  if (!text) throw new YoError("usage", "There is no question.", "Type one, such as: yo what is ls -la");
  if (options["no-manuals"]) return { text, searched: "" };
  return { text, searched: typed || (SHORT_QUESTION.exec(piped.trim())?.[0] ?? "") };
}

function isUnreachable(error: unknown): error is YoError {
  return error instanceof YoError && (error.code === "network" || error.code === "timeout") && !error.partialText;
}

async function askModel({ text, searched }: Question, options: AskOptions, session: Session): Promise<void> {
  const { host, reporter, config, call } = session;
  const selection = await selectModel(config, options, call);
  if (!selection) {
    if (options["no-manuals"]) throw new YoError("no_model", "No model is set up.", HOW_TO_ADD_A_MODEL);
    const { answerWithoutModel } = await import("./offline.ts");
    return answerWithoutModel(searched, session);
  }
  const system = [options.system ?? defaultPrompt(host), config.instructions, await groundingFor(searched, session)];
  const answer = await exchange(session, selection.entry, {
    model: selection.model,
    system: system.filter(Boolean).join("\n\n") || undefined,
    messages: [{ role: "user", text }],
    maxTokens: options["max-tokens"],
    temperature: options.temperature,
    effort: options.effort,
    wantsReasoning: options.reasoning,
  });
  const { finish, usage } = answer;
  reporter.result(
    { text: answer.text, provider: selection.entry.name, model: selection.model, finish, usage, conversation: null },
    "",
  );
  if (finish === "length") reporter.notice("The answer was cut by the token cap. Raise it with -n.");
  if (options.usage) {
    const counts = usage ? `${usage.input} tokens in, ${usage.output} out` : "no token counts were sent";
    host.stderr.write(sanitize(`${selection.entry.name} ${selection.model}: ${counts}\n`));
  }
}

/** One question from start to end: gather the input, choose a model, stream the answer. */
export async function answerQuestion(
  words: string,
  options: AskOptions,
  host: Host,
  reporter: Reporter,
): Promise<void> {
  const question = await readQuestion(words, options, host, reporter);
  await withProviders(await openContext(host, reporter, options), async (session) => {
    try {
      await askModel(question, options, session);
    } catch (error) {
      if (isUnreachable(error)) {
        const { addManualAnswer } = await import("./offline.ts");
        await addManualAnswer(error, question.searched, session);
      }
      throw error;
    }
  });
}
