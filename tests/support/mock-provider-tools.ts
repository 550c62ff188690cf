// What each provider refuses in tools, calls and results of the right shape. `issued` holds the mock's earlier replies.
import { isDeepStrictEqual } from "node:util";
import { need } from "./mock-provider-models.ts";

/** Gemini takes this in place of a signature, for calls that another model made. */
const UNSIGNED = "skip_thought_signature_validator";
const repeated = (values) => values.find((value, place) => value && values.indexOf(value) !== place);

function checkDefinitions({ api, model, body, tools, calls }) {
  need(!repeated(tools.map(({ name }) => name)), "tools: Tool names must be unique.");
  for (const { name, schema } of tools) {
    need(schema?.type === "object", `Invalid schema for function '${name}': its type must be "object".`);
    const choice = ["oneOf", "anyOf", "allOf"].find((keyword) => keyword in schema);
    need(!choice || ["gemini", "ollama"].includes(api), `${name}: ${choice} is not supported at the top level.`);
  }
  const steers = body.tool_choice ?? body.toolConfig ?? body.parallel_tool_calls;
  need(steers === undefined || tools.length > 0, "'tool_choice' is only allowed when 'tools' are specified.");
  if (api === "anthropic") {
    need(
      tools.length > 0 || calls.length === 0,
      "Requests with `tool_use` or `tool_result` blocks must define `tools`.",
    );
    need(body.tool_choice?.type !== "any" || !model.includes("fable"), "This model does not support forced tool use.");
  }
  if (api === "gemini") {
    const subset = JSON.stringify(
      (body.tools ?? []).map((set) => set.functionDeclarations.map((one) => one.parameters)),
    );
    need(!/"(additionalProperties|\$schema|\$ref|const)":/.test(subset), "Unknown name in 'parameters'.");
  }
  if (tools.length === 0) return;
  need(!model.startsWith("no-tools"), `registry.ollama.ai/library/${model}:latest does not support tools`);
  need(
    api !== "openai-chat" || !/^gpt-(5\.[6-9]|[6-9])/.test(model) || body.reasoning_effort === "none",
    `Function tools with reasoning_effort are not supported for ${model} in /v1/chat/completions. ` +
      "To use function tools, use /v1/responses or set reasoning_effort to 'none'.",
  );
}

function checkPairs({ api, messages, calls }, vendor) {
  const byName = ["gemini", "ollama"].includes(api);
  need(byName || !repeated(calls.map(({ id }) => id)), "Tool call ids must be unique.");
  for (const { id, input } of calls) {
    need(input !== undefined, "The arguments of a tool call must be valid JSON.");
    need(vendor !== "mistral" || /^[a-z0-9]{9}$/i.test(id), "Tool call id must be a-z, A-Z, 0-9, with a length of 9.");
  }
  let open = [];
  for (const turn of [...messages, { role: "end" }]) {
    if (turn.role !== "tool") {
      need(open.length === 0, `No tool result directly after the call ${open[0]?.id ?? open[0]?.name}.`);
      open = turn.calls ?? [];
      continue;
    }
    const call = byName ? open[0] : open.find(({ id }) => id === turn.id);
    const fits = call && (!byName || call.name === turn.name) && (api !== "gemini" || call.id === turn.id);
    need(fits, `No tool call found for the result ${turn.id ?? turn.name}.`);
    need(api !== "anthropic" || !turn.isError || turn.text, "content cannot be empty if `is_error` is true.");
    open = open.filter((other) => other !== call);
  }
}

/** These two want all the results of one reply in the next message, and Anthropic wants them first in it. */
function checkBatches({ api, body }) {
  if (api !== "anthropic" && api !== "gemini") return;
  const lists = (body.contents ?? body.messages).map((turn) => [turn.parts ?? turn.content].flat());
  const isResult = (part) => part.functionResponse || part.type === "tool_result";
  for (const [place, parts] of lists.entries()) {
    const count = parts.filter((part) => part.functionCall || part.type === "tool_use").length;
    const answers = (lists[place + 1] ?? []).slice(0, count).filter(isResult);
    need(answers.length === count, "The message after tool calls must begin with one result for each.");
    const thought = parts.findIndex((part) => part.type?.endsWith("thinking"));
    need(thought <= 0, "An assistant message with thinking blocks must start with one.");
  }
}

const settingOf = ({ system, tools }, messages) => ({ system, tools, messages });

function checkSignature(request, turn, issued) {
  if (!("signature" in turn) || (turn.signature === UNSIGNED && request.api !== "anthropic")) return;
  const source = issued.find(({ script }) => script.signature === turn.signature);
  need(source?.request.api === request.api && source.request.model === request.model, "Invalid signature.");
  if (request.api !== "anthropic") return;
  need(turn.reasoning === source.script.reasoning.join(""), "`thinking` blocks cannot be modified.");
  const before = request.messages.slice(0, request.messages.indexOf(turn));
  const drops = request.body.thinking?.block_binding && request.headers["anthropic-beta"]?.includes("thinking-binding");
  const isBound = isDeepStrictEqual(settingOf(request, before), settingOf(source.request, source.request.messages));
  need(drops || isBound, "Invalid `signature` in `thinking` block: it is bound to a different conversation prefix.");
}

/** A reply with calls since the user last spoke must come back as it was sent, under the same prompt and tools. */
function checkReplay(request, turn, issued, vendor) {
  const { api } = request;
  need(turn.signature || (api !== "gemini" && vendor !== "gemini"), "Function call is missing a thought_signature.");
  const source = issued.findLast(({ script }) => script.calls.some(({ id }) => id && id === turn.calls[0].id));
  if (!source) return;
  const { script } = source;
  const reasoning = script.reasoning.join("");
  const isSigned = api === "gemini" || (reasoning && ["anthropic", "openai-responses"].includes(api));
  need(!isSigned || turn.signature === script.signature, "A tool call was provided without its signed reasoning.");
  need(api !== "anthropic" || turn.redacted === script.redacted, "`redacted_thinking` blocks cannot be modified.");
  need(vendor !== "deepseek" || (turn.reasoning ?? "") === reasoning, "The reasoning_content must be passed back.");
  need(api !== "openai-responses" || !turn.text || turn.phase === "commentary", "A message has lost its `phase`.");
  // Ollama has no way to forbid calls but to leave the tools out.
  const keepsTools = isDeepStrictEqual(request.tools, source.request.tools) || (api === "ollama" && !request.mayCall);
  need(keepsTools && request.system === source.request.system, "The system prompt or tools changed in an exchange.");
}

export function checkTools(request, { issued, vendor }) {
  const { messages } = request;
  checkDefinitions(request);
  checkPairs(request, vendor);
  checkBatches(request);
  for (const turn of messages) checkSignature(request, turn, issued);
  const exchange = messages.slice(messages.findLastIndex(({ role }) => role === "user") + 1);
  for (const turn of exchange) if (turn.calls) checkReplay(request, turn, issued, vendor);
}
