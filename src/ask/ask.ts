import { type Context, withCalls } from "../context.ts";
import { type Message, textMessage } from "../message.ts";
import { connect } from "../providers/connect.ts";
import { costOf } from "../providers/cost.ts";
import { requireModel, type Selection } from "../providers/select.ts";
import type { CallOptions, ChatRequest } from "../providers/types.ts";
import { YoError } from "../system/errors.ts";
import { type Answer, type Listener, requestAnswer } from "./answer.ts";
import { addExchange, type Conversation } from "./conversation.ts";
import type { AskOptions } from "./options.ts";
import type { Prompt } from "./prompt.ts";
import { buildRequest, maskSecrets, systemPrompt } from "./request.ts";

/**
 * One exchange, from the user's words to the stored answer. A question, a chat, `cmd` and `fix` all come here.
 * `emit` hears the answer as it arrives. The result is undefined after `--dry-run`, which only prints the request.
 */
export function ask(
  prompt: Prompt,
  conversation: Conversation,
  options: AskOptions,
  context: Context,
  emit: Listener,
): Promise<Answer | undefined> {
  return withCalls(context, async (call) => {
    const asked = new Date().toISOString();
    conversation.selection ??= await requireModel(context.config, options.wanted, call);
    const { selection } = conversation;

    const masked = maskSecrets(prompt, conversation, options, context);
    const system = await systemPrompt(masked, options, context);
    const requestWithout = (oldest: number): ChatRequest =>
      buildRequest(system, masked.earlier.slice(oldest), masked.message, selection, options, context.config);
    if (options.isDryRun) return printRequest(requestWithout(0), selection, call, context);

    const usesCache = options.usesCache && !prompt.isRetry;
    const answer = await dropOldestUntilItFits(conversation, masked.earlier.length, context, (oldest) =>
      requestAnswer(requestWithout(oldest), selection, { ...options, usesCache }, context, call, emit),
    );
    if (answer.usage && (options.showsUsage || context.reporter.json)) {
      answer.usage.cost = await costOf(answer.usage, selection, call.env);
    }

    // A request that simply failed leaves nothing behind, and neither does a retry that was stopped before any text.
    if (answer.text || (answer.finish === "interrupted" && !prompt.isRetry)) {
      const exchange = [{ ...masked.message, time: asked }, messageOfAnswer(answer)];
      answer.conversation = await addExchange(conversation, exchange, masked, options, context);
    }
    if (!answer.failure) return answer;
    throw answer.failure instanceof YoError && answer.text ? answer.failure.withText(answer.text) : answer.failure;
  });
}

function messageOfAnswer({ text, provider, model, finish, usage }: Answer): Message {
  return { ...textMessage("assistant", text), time: new Date().toISOString(), provider, model, finish, usage };
}

async function printRequest(
  request: ChatRequest,
  { entry }: Selection,
  call: CallOptions,
  { reporter }: Context,
): Promise<undefined> {
  const { previewRequest } = await import("../providers/preview.ts");
  const { fields, text } = await previewRequest(await connect(entry, call), request);
  reporter.result(fields, text);
}

/** Only the provider's error shows for sure what fits, so half of the earlier exchanges go after each such error. */
async function dropOldestUntilItFits(
  conversation: Conversation,
  earlier: number,
  { reporter }: Context,
  attempt: (oldest: number) => Promise<Answer>,
): Promise<Answer> {
  for (let dropped = Math.min(conversation.dropped, earlier); ; dropped += Math.ceil((earlier - dropped) / 2)) {
    const answer = await attempt(dropped);
    const { failure, text, model } = answer;
    const isTooLong = failure instanceof YoError && failure.code === "context_length" && !text;
    if (isTooLong && dropped < earlier) continue;
    if (failure && !text) return answer;
    if (dropped > conversation.dropped) {
      const turns = dropped === 1 ? "turn was" : `${dropped} turns were`;
      reporter.notice(`The conversation is too long for ${model}, so its oldest ${turns} left out.`);
    }
    conversation.dropped = dropped;
    return answer;
  }
}
