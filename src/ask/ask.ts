import { type Context, withCalls } from "../context.ts";
import { type Message, textMessage } from "../message.ts";
import { connect } from "../providers/connect.ts";
import { groundingFor } from "./grounding.ts";
import { requireModel, type Selection } from "../providers/select.ts";
import type { CallOptions, ChatRequest, ToolDefinition } from "../providers/types.ts";
import { YoError } from "../system/errors.ts";
import { type Answer, type Listener, type Responder, requestAnswer } from "./answer.ts";
import { addExchange, type Conversation } from "./conversation.ts";
import type { AskOptions } from "./options.ts";
import type { Prompt } from "./prompt.ts";
import { buildRequest, maskSecrets, systemPrompt } from "./request.ts";

/** Makes a request without the `oldest` exchanges. Its system prompt and tools are the same each time. */
type RequestMaker = (oldest: number, steps?: readonly Message[], forbidsCalls?: boolean) => ChatRequest;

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
    const { earlier, message } = masked;
    const excerpts = options.usesManuals ? await groundingFor(masked, context) : undefined;
    // What tools return depends on the moment, so such an answer is never reused.
    const usesCache = options.usesCache && !prompt.isRetry && !options.tools;

    const requestsWith = (tools?: readonly ToolDefinition[]): RequestMaker => {
      const system = systemPrompt(masked, excerpts, tools !== undefined, context.host) || undefined;
      const definitions = tools?.map(({ name, description, inputSchema }) => ({ name, description, inputSchema }));
      return (oldest, steps = [], forbidsCalls = false) => {
        const content = { system, tools: definitions, forbidsCalls, earlier: earlier.slice(oldest), message, steps };
        return buildRequest(content, selection, options, context.config);
      };
    };
    const responderWith = (tools?: readonly ToolDefinition[]): Responder => {
      const requestWithout = requestsWith(tools);
      return (steps, forbidsCalls) =>
        dropOldestUntilItFits(conversation, earlier.length, context, (oldest) => {
          const request = requestWithout(oldest, steps, forbidsCalls);
          return requestAnswer(request, selection, { ...options, usesCache }, context, call, emit);
        });
    };

    if (options.isDryRun) {
      const tools = options.tools && (await (await import("../tools/toolbox.ts")).toolsFor(context, call.signal));
      return printRequest(requestsWith(tools)(0), selection, call, context);
    }
    const answer = options.tools
      ? await (await import("./tool-loop.ts")).answerWithTools(responderWith, conversation, options, context, call.signal, emit)
      : await responderWith()([], false);

    // A request that simply failed leaves nothing behind, and neither does a retry that was stopped before any text.
    const { text, steps = [] } = answer;
    if (text || steps.length > 0 || (answer.finish === "interrupted" && !prompt.isRetry)) {
      const exchange = [{ ...message, time: asked }, ...steps, messageOfAnswer(answer)];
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
