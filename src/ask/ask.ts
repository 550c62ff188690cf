import { type Context, withCalls } from "../context.ts";
import { type Message, textMessage } from "../message.ts";
import { connect } from "../providers/connect.ts";
import { requireModel, type Selection } from "../providers/select.ts";
import type { CallOptions, ChatRequest, ToolDefinition } from "../providers/types.ts";
import { YoError } from "../system/errors.ts";
import { type Answer, type Listener, type Responder, requestAnswer } from "./answer.ts";
import { addExchange, type Conversation } from "./conversation.ts";
import { groundingFor } from "./grounding.ts";
import type { AskOptions } from "./options.ts";
import type { Prompt } from "./prompt.ts";
import { maskSecrets, requestMaker } from "./request.ts";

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
    const excerpts = options.usesManuals ? await groundingFor(masked, context) : undefined;
    const grounded = { ...masked, excerpts };

    if (options.isDryRun) {
      const tools = options.tools && (await (await import("../tools/toolbox.ts")).toolsFor(context, call.signal));
      return printRequest(requestMaker(grounded, tools, selection, options, context)(0), selection, call, context);
    }

    // What tools return depends on the moment, so such an answer is never reused.
    const usesCache = options.usesCache && !prompt.isRetry && !options.tools;
    const responderWith = (tools?: readonly ToolDefinition[]): Responder => {
      const request = requestMaker(grounded, tools, selection, options, context);
      return (steps, forbidsCalls) =>
        dropOldestUntilItFits(conversation, masked.earlier.length, context, (oldest) =>
          requestAnswer(
            request(oldest, steps, forbidsCalls),
            selection,
            { ...options, usesCache },
            context,
            call,
            emit,
          ),
        );
    };
    const toolLoop = options.tools && (await import("./tool-loop.ts"));
    const answer = toolLoop
      ? await toolLoop.answerWithTools(responderWith, conversation, options, context, call.signal, emit)
      : await responderWith()([], false);

    // A request that simply failed leaves nothing behind, and neither does a retry that was stopped before any text.
    const { text, steps = [] } = answer;
    if (text || steps.length > 0 || (answer.finish === "interrupted" && !prompt.isRetry)) {
      const exchange = [{ ...masked.message, time: asked }, ...steps, messageOfAnswer(answer)];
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
