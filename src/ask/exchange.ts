import type { ProviderEntry } from "../providers/catalog.ts";
import { connect } from "../providers/connect.ts";
import { streamAnswer } from "../providers/stream.ts";
import type { ChatRequest, Finish, Usage } from "../providers/types.ts";
import { YoError } from "../system/errors.ts";
import { AnswerView } from "../terminal/answer-view.ts";
import type { Session } from "./session.ts";

export interface Answer {
  text: string;
  finish: Finish;
  usage: Usage | null;
}

/** Sends one request and shows the answer as it arrives. A failure carries the text that had arrived. */
export async function exchange(session: Session, entry: ProviderEntry, request: ChatRequest): Promise<Answer> {
  const { host, reporter, call } = session;
  const provider = await connect(entry, call);
  const view = new AnswerView(host, reporter);
  const answer: Answer = { text: "", finish: "stop", usage: null };
  try {
    for await (const event of streamAnswer(provider, request, call)) {
      if (event.type === "text") {
        answer.text += event.text;
        await view.text(event.text);
      } else if (event.type === "reasoning") {
        if (request.wantsReasoning) view.reasoning(event.text);
      } else if (event.type === "notice") {
        reporter.notice(event.text);
      } else {
        answer.finish = event.finish;
        answer.usage = event.usage;
      }
    }
    return answer;
  } catch (error) {
    if (error instanceof YoError && answer.text) error.partialText = answer.text;
    throw error;
  } finally {
    await view.end();
  }
}
