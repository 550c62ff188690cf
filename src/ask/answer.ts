// Sends one request, or finds its answer in the cache, and gathers what comes back.

import type { Context } from "../context.ts";
import type { CachedAnswer } from "../history/answer-cache.ts";
import type { Finish, Message, Part, Usage } from "../message.ts";
import { baseUrlOf } from "../providers/catalog.ts";
import { connect } from "../providers/connect.ts";
import { costOf } from "../providers/cost.ts";
import type { Selection } from "../providers/select.ts";
import { streamAnswer } from "../providers/stream.ts";
import type { CallOptions, ChatRequest, Cut } from "../providers/types.ts";
import { ClosedPipe, messageOf, YoError } from "../system/errors.ts";
import { workingFolder } from "../system/paths.ts";
import { type LateReasoning, splitAtLoneTag } from "./late-reasoning.ts";
import type { AskOptions } from "./options.ts";

/** What happens while an answer arrives. Every request ends with `end`, whether or not it failed. */
type AskEvent =
  | { type: "start" }
  | { type: "text"; text: string }
  | { type: "reasoning"; text: string }
  /** `lateReasoning` came as text, and only a closing tag showed that it was not the answer. */
  | { type: "end"; lateReasoning?: LateReasoning; callsTools?: boolean }
  /** A tool call has run, or been refused. */
  | { type: "step"; line: string };

/** The next event waits for it, so a slow reader holds up the stream instead of filling the memory. */
export type Listener = (event: AskEvent) => Promise<void> | void;

/** The model's reply, and what yo knows about it. */
export interface Answer {
  text: string;
  provider: string;
  model: string;
  finish: Finish;
  usage: Usage | null;
  /** The limit that ended it, when `finish` is `length`. */
  cut?: Cut;
  /** Why it did not end. `text` is then the part that had arrived. */
  failure?: YoError | ClosedPipe;
  /** Present when no request was sent. */
  cached?: true;
  /** The id of the conversation in which it was stored. */
  conversation?: number;
  /** The whole message, when it calls tools and so is not yet the answer. */
  parts?: Part[];
  /** The calls and results that led to it. Present whenever tools were on. */
  steps?: Message[];
}

/** Asks the model what follows the steps so far. */
export type Responder = (steps: readonly Message[], forbidsCalls: boolean) => Promise<Answer>;

async function cacheFor(request: ChatRequest, { entry }: Selection, { host }: Context): Promise<CachedAnswer> {
  const { CachedAnswer } = await import("../history/answer-cache.ts");
  const { name, api, settings } = entry;
  // A program's answer may depend on the folder that it runs in.
  const address = api === "command" ? [settings.command, workingFolder()] : baseUrlOf(entry, host.env);
  return new CachedAnswer({ name, api, address, headers: settings.headers, extra: settings.extra_body, request }, host);
}

/** Runs a step, and notes the first failure in the answer, which keeps the text that came before it. */
async function recordFailure(answer: Answer, step: () => Promise<void> | void): Promise<void> {
  try {
    await step();
  } catch (error) {
    if (!(error instanceof YoError || error instanceof ClosedPipe)) throw error;
    if (answer.failure) return;
    answer.failure = error;
    answer.finish = error instanceof ClosedPipe || error.code === "interrupted" ? "interrupted" : "failed";
  }
}

export async function requestAnswer(
  request: ChatRequest,
  selection: Selection,
  { usesCache, schema, showsUsage }: AskOptions,
  context: Context,
  call: CallOptions,
  emit: Listener,
): Promise<Answer> {
  const { reporter } = context;
  const { entry, model } = selection;
  const cache = usesCache ? await cacheFor(request, selection, context) : undefined;
  const answer: Answer = { text: cache?.read() ?? "", provider: entry.name, model, finish: "stop", usage: null };
  if (answer.text) {
    await recordFailure(answer, () => emit({ type: "text", text: answer.text }));
    await recordFailure(answer, () => emit({ type: "end" }));
    reporter.notice("This answer came from the cache.");
    return { ...answer, cached: true };
  }

  // These say that the model saw less than was sent. They wait for the end, where they are not scrolled away.
  const warnings: string[] = [];
  await recordFailure(answer, async () => {
    // A key command may ask for a password, so the spinner starts after it.
    const provider = await connect(entry, call);
    await emit({ type: "start" });
    for await (const event of streamAnswer(provider, request, call)) {
      if (event.type === "text") answer.text += event.text;
      if (event.type === "text" || event.type === "reasoning") await emit(event);
      else if (event.type === "notice") reporter.notice(event.text);
      else if (event.type === "warning") warnings.push(event.text);
      else Object.assign(answer, { finish: event.finish, usage: event.usage, cut: event.cut, parts: event.parts });
    }
  });
  const split = splitAtLoneTag(answer.text);
  const lateReasoning = split?.answer ? split : undefined;
  answer.text = lateReasoning?.answer ?? answer.text;
  const callsTools = answer.parts !== undefined && !request.forbidsCalls;
  await recordFailure(answer, () => emit({ type: "end", lateReasoning, callsTools }));
  if (answer.usage && (showsUsage || reporter.json))
    answer.usage.cost = await costOf(answer.usage, selection, call.env);
  for (const text of warnings) reporter.warn(text);

  await recordFailure(answer, () => {
    if (schema && !answer.failure && !callsTools) answer.text = schema.check(answer.text);
  });
  try {
    if (answer.finish === "stop" && warnings.length === 0) cache?.write(answer.text);
  } catch (error) {
    reporter.notice(`The answer was not cached. ${messageOf(error)}`);
  }
  return answer;
}
