import { readPiped } from "../input/stdin.ts";
import { HOW_TO_ADD_A_MODEL, selectModel } from "../providers/select.ts";
import { YoError } from "../system/errors.ts";
import type { Host } from "../system/host.ts";
import type { Reporter } from "../terminal/reporter.ts";
import { sanitize } from "../terminal/sanitize.ts";
import { exchange } from "./exchange.ts";
import { type Session, withProviders } from "./session.ts";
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
}

async function answerOffline(question: string, { host, reporter }: Session): Promise<void> {
  const { answerFromManuals } = await import("../manuals/answer.ts");
  const answer = await answerFromManuals(question, host);
  if (!answer)
    throw new YoError("no_model", "No model is set up, and the manuals cannot answer this.", HOW_TO_ADD_A_MODEL);
  const fields = {
    text: answer.text,
    provider: "manuals",
    model: null,
    finish: "stop",
    usage: null,
    conversation: null,
  };
  reporter.result({ ...fields, sources: answer.sources }, sanitize(answer.text));
  reporter.notice(`Answered from this machine's manuals. ${HOW_TO_ADD_A_MODEL}`);
}

/** One question from start to end: gather the input, choose a model, stream the answer. */
export async function answerQuestion(
  words: string,
  options: AskOptions,
  host: Host,
  reporter: Reporter,
): Promise<void> {
  const piped = options["no-stdin"] ? "" : await readPiped(host.stdin, words.trim() !== "", reporter);
  const text = [words, piped].filter((part) => part.trim()).join("\n\n");
  if (!text) throw new YoError("usage", "There is no question.", "Type one, such as: yo what is ls -la");

  await withProviders(host, reporter, async (session) => {
    const { config, call } = session;
    call.timeout = options.timeout ?? call.timeout;
    const selection = await selectModel(config, options, call);
    if (!selection) return answerOffline(text, session);
    const answer = await exchange(session, selection.entry, {
      model: selection.model,
      system: [options.system ?? defaultPrompt(host), config.instructions].filter(Boolean).join("\n\n") || undefined,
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
  });
}
