// Asks until the model answers instead of calling tools. Only a run with tools loads this file.
import type { Context } from "../context.ts";
import { type Message, partsOfType, type ToolResultPart } from "../message.ts";
import { addUsage } from "../providers/cost.ts";
import { NoTools } from "../providers/no-tools.ts";
import { interrupted, YoError } from "../system/errors.ts";
import { type CallSettings, declined, runCall } from "../tools/call.ts";
import type { Tool } from "../tools/tool.ts";
import { toolsFor } from "../tools/toolbox.ts";
import type { Answer, Listener, Responder } from "./answer.ts";
import type { Conversation } from "./conversation.ts";
import type { AskOptions } from "./options.ts";

const CUT_CALL = "The reply was cut by the token limit, so this call may be incomplete. It was not run.";
/** The forms of Qwen and Hermes, Mistral and Llama, which a server can leave unparsed (ollama/ollama#11185). */
const CALL_AS_TEXT =
  /^\s*(?:<tool_call>|\[TOOL_CALLS\]|<\|python_tag\|>|\{\s*"name":\s*"\w+",\s*"(?:arguments|parameters)")/;

/** Every call gets a result, also after Ctrl-C, since no provider takes a conversation with a call left open. */
async function resultsOf(message: Message, settings: CallSettings, emit: Listener): Promise<Message> {
  const parts: ToolResultPart[] = [];
  for (const call of partsOfType(message, "tool_call")) {
    const { result, line } =
      message.finish === "length" ? declined(call, CUT_CALL, "cut off") : await runCall(call, settings);
    parts.push(result);
    await emit({ type: "step", line });
  }
  return { role: "tool", parts, time: new Date().toISOString() };
}

async function loop(respond: Responder, maxSteps: number, settings: CallSettings, emit: Listener): Promise<Answer> {
  const steps: Message[] = [];
  let usage: Answer["usage"] = null;
  for (let taken = 0; ; taken++) {
    const forbidsCalls = taken === maxSteps;
    if (forbidsCalls) settings.context.reporter.notice(`Asking for the answer, after --max-steps ${maxSteps}.`);
    const reply = await respond(steps, forbidsCalls);
    usage = addUsage(usage, reply.usage);
    const answer = { ...reply, usage, steps };
    const { parts, provider, model, finish } = reply;
    if (!parts && CALL_AS_TEXT.test(reply.text)) {
      settings.context.reporter.warn(`${model} wrote a tool call as text, in place of an answer. It was not run.`);
    }
    if (!parts || reply.failure) return answer;
    if (forbidsCalls) {
      const message = `${model} still called a tool after --max-steps ${maxSteps}, and gave no answer.`;
      const failure = new YoError("empty_answer", message, "Raise --max-steps, or ask a narrower question.");
      return reply.text ? answer : { ...answer, finish: "failed", failure };
    }
    const message: Message = { role: "assistant", parts, time: new Date().toISOString(), provider, model, finish };
    steps.push(message, await resultsOf(message, settings, emit));
    if (settings.stop.signal.aborted) return { ...answer, text: "", finish: "interrupted", failure: interrupted() };
  }
}

/** `responderWith` fixes the system prompt and the tools for the exchange. Given no tools, it asks plainly. */
export async function answerWithTools(
  responderWith: (tools?: readonly Tool[]) => Responder,
  conversation: Conversation,
  { tools: wish, maxSteps, masksSecrets }: AskOptions,
  context: Context,
  signal: AbortSignal,
  emit: Listener,
): Promise<Answer> {
  const tools = await toolsFor(context, signal, masksSecrets);
  // Ctrl-C at a prompt arrives as a key and not as a signal, so a call can stop the exchange too.
  const stop = new AbortController();
  if (signal.aborted) stop.abort();
  signal.addEventListener("abort", () => stop.abort());
  conversation.approved ??= new Set();
  const settings = { tools, approved: conversation.approved, masksSecrets, context, stop };
  const answer = await loop(responderWith(tools), maxSteps, settings, emit);
  if (!(answer.failure instanceof NoTools) || wish === "required" || answer.steps?.length) return answer;
  context.reporter.notice(`${answer.model} cannot call tools, so it answers without them.`);
  return { ...(await responderWith()([], false)), steps: [] };
}
