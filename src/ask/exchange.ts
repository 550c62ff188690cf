import type { Session } from "../context.ts";
import type { CachedAnswer } from "../history/answer-cache.ts";
import { baseUrlOf, type ProviderEntry } from "../providers/catalog.ts";
import { connect } from "../providers/connect.ts";
import { streamAnswer } from "../providers/stream.ts";
import type { ChatRequest, Cut, Finish, Usage } from "../providers/types.ts";
import { ClosedPipe, messageOf, YoError } from "../system/errors.ts";
import { workingFolder } from "../system/paths.ts";
import type { AnswerView } from "../terminal/answer-view.ts";
import { withoutLateReasoning } from "./late-reasoning.ts";

export interface Answer {
  text: string;
  finish: Finish;
  usage: Usage | null;
  cut?: Cut;
  /** Whether the model saw less than was sent. */
  lacksInput?: true;
  /** Present when no request was sent. */
  cached?: true;
  /** The id under which it was stored. */
  conversation?: number;
}

export interface Exchange {
  entry: ProviderEntry;
  request: ChatRequest;
  view: AnswerView;
  usesCache: boolean;
  /** Gives the text to keep, or throws if the answer will not do. */
  accept?(text: string): string;
}

async function cacheFor({ entry, request }: Exchange, { host }: Session): Promise<CachedAnswer> {
  const { CachedAnswer } = await import("../history/answer-cache.ts");
  const { name, api, settings } = entry;
  // A program's answer may depend on the folder that it runs in.
  const address = api === "command" ? [settings.command, workingFolder()] : baseUrlOf(entry, host.env);
  return new CachedAnswer({ name, api, address, headers: settings.headers, extra: settings.extra_body, request }, host);
}

async function stream({ entry, request, view, accept }: Exchange, { reporter, call }: Session): Promise<Answer> {
  const answer: Answer = { text: "", finish: "stop", usage: null };
  const warnings: string[] = [];
  try {
    // A key command may ask for a password, so the spinner starts after it.
    const provider = await connect(entry, call);
    view.wait();
    for await (const event of streamAnswer(provider, request, call)) {
      if (event.type === "text") {
        answer.text += event.text;
        await view.text(event.text);
      } else if (event.type === "reasoning") {
        if (request.wantsReasoning) view.reasoning(event.text);
        else view.thinking();
      } else if (event.type === "notice") {
        reporter.notice(event.text);
      } else if (event.type === "warning") {
        warnings.push(event.text);
        answer.lacksInput = true;
      } else {
        answer.cut = event.cut;
        answer.finish = event.finish;
        answer.usage = event.usage;
      }
    }
    answer.text = withoutLateReasoning(answer.text, view, reporter, request.wantsReasoning);
    return { ...answer, text: accept?.(answer.text) ?? answer.text };
  } catch (error) {
    answer.text = withoutLateReasoning(answer.text, view, reporter, request.wantsReasoning);
    if ((error instanceof YoError || error instanceof ClosedPipe) && answer.text) error.partialText = answer.text;
    throw error;
  } finally {
    await view.end();
    for (const text of warnings) reporter.warn(text);
  }
}

/** Gets one answer and shows it as it arrives. A failure carries the text that had arrived. */
export async function exchange(wanted: Exchange, session: Session): Promise<Answer> {
  const cache = wanted.usesCache ? await cacheFor(wanted, session) : undefined;
  const text = cache?.read();
  if (text) {
    await wanted.view.text(text);
    await wanted.view.end();
    session.reporter.notice("This answer came from the cache.");
    return { text, finish: "stop", usage: null, cached: true };
  }
  const answer = await stream(wanted, session);
  try {
    if (answer.finish === "stop" && !answer.lacksInput) cache?.write(answer.text);
  } catch (error) {
    session.reporter.notice(`The answer was not cached. ${messageOf(error)}`);
  }
  return answer;
}
