// What single models and vendors refuse in a request of the right shape.
export class Rejection extends Error {
  constructor(status, message, { code, body } = {}) {
    super(message);
    Object.assign(this, { status, code, body });
  }
}

export function need(condition, message, status = 400, details = {}) {
  if (!condition) throw new Rejection(status, message, details);
}

/** These stand for the models of a local server, which takes more than OpenAI does. */
export const LOCAL_MODEL = /^(mock|other)-model$/;
const REASONING_MODEL = /^(o\d|gpt-[5-9])/;
const RESPONSES_ONLY =
  /^(o\d|gpt-[\d.]+)-(pro|codex|cyber)|deep-research|computer-use|daybreak|rosalind|-(law|healthcare)$/;
const CHAT_ONLY = /-(audio|search)-|^o1-(mini|preview)/;
const MISTRAL_MODEL = /^(mistral|ministral|magistral|codestral)-/;

function checkOpenAiSampling(model, body, effort) {
  const cold = !REASONING_MODEL.test(model) || effort === "none" || (body.temperature ?? 1) === 1;
  need(cold, "Unsupported parameter: 'temperature' is not supported with this model.");
  const unsupported = `Unsupported value: '${effort}' is not supported with this model.`;
  need(!model.includes("gpt-oss") || [undefined, "low", "medium", "high"].includes(effort), unsupported);
  need(!/^gpt-(5\.|6)/.test(model) || effort !== "minimal", unsupported);
  need(effort !== "none" || !/^(o\d|gpt-5(-|$)|gpt-6(\.\d)?-astra|gpt-6\.\d-sol)/.test(model), unsupported);
  need(effort !== "xhigh" || !/^(o\d|gpt-5(\.1)?(-mini|-nano)?$)/.test(model), unsupported);
  need(effort !== "max" || !/^(o\d|gpt-5(\.[1-5])?(-|$))/.test(model), unsupported);
  need(!(effort && model.startsWith("gpt-4")), "Unrecognized request argument supplied: reasoning_effort");
}

function checkVendorEffort(vendor, model, effort) {
  if (effort === undefined) return;
  const allow = (...levels) => need(levels.includes(effort), `reasoning_effort must be one of: ${levels.join(", ")}.`);
  if (vendor === "groq") {
    if (model.includes("qwen3-")) allow("none", "default");
    else allow("none", "default", "low", "medium", "high");
  } else if (vendor === "xai") {
    need(!model.includes("non-reasoning"), `Model ${model} does not support parameter reasoningEffort.`);
    if (model === "grok-4.3") allow("none", "low", "medium", "high");
    else allow("low", "medium", "high", ...(model === "grok-4.5" ? [] : ["xhigh"]));
  } else need(effort !== "default", "Invalid value for 'body.reasoning_effort'.");
}

export const MODEL_RULES = {
  "openai-chat"({ model, body }, vendor) {
    need(!RESPONSES_ONLY.test(model), "This model is only supported in v1/responses.", 404);
    need(
      !(REASONING_MODEL.test(model) && "max_tokens" in body),
      "Unsupported parameter: 'max_tokens' is not supported with this model. Use 'max_completion_tokens' instead.",
    );
    checkOpenAiSampling(model, body, body.reasoning_effort);
    checkVendorEffort(vendor, model, body.reasoning_effort);
    need(body.stream || !body.stream_options, "'stream_options' is only allowed when 'stream' is enabled.");
    need(!(vendor === "groq" && body.stream && body.response_format), "response_format does not support streaming.");
    if (vendor !== "mistral" && !MISTRAL_MODEL.test(model)) return;
    need([undefined, "none", "high"].includes(body.reasoning_effort), "reasoning_effort must be none or high.");
    for (const field of ["stream_options", "max_completion_tokens"]) {
      const detail = [{ type: "extra_forbidden", loc: ["body", field], msg: "Extra inputs are not permitted" }];
      need(!(field in body), `Extra input: ${field}`, 422, { body: { object: "error", message: { detail } } });
    }
  },
  "openai-responses"({ model, body }) {
    need(!body.response_format || LOCAL_MODEL.test(model), "Unsupported parameter: 'response_format'.");
    const isTyped = body.input.every(({ role, type }) => role !== "assistant" || type);
    need(isTyped || !LOCAL_MODEL.test(model), "Cannot determine type of 'item'");
    need(!CHAT_ONLY.test(model), `The requested model '${model}' is not supported with the Responses API.`);
    checkOpenAiSampling(model, body, body.reasoning?.effort);
  },
  anthropic({ model, body }) {
    const recent = /^claude-[a-z]+-[5-9]/.test(model);
    need(!recent || (body.temperature ?? 1) === 1, "temperature is deprecated for this model.");
    const type = body.thinking?.type;
    const effort = body.output_config?.effort;
    const unsupported = `"thinking.type.${type}" is not supported for this model.`;
    need(type !== "disabled" || !/fable|mythos|(opus|sonnet)-5-[5-9]/.test(model), unsupported);
    need(type !== "between_tools" || model.includes("sonnet-5-5"), unsupported);
    need(type !== "adaptive" || !/-4-[0-5]/.test(model), unsupported);
    need(!effort || !/(haiku|sonnet)-4-5/.test(model), "This model does not support the effort parameter.");
    need(effort !== "xhigh" || !model.includes("-4-6"), "This model does not support effort level 'xhigh'.");
    const thinks = type === "enabled" || type === "adaptive";
    need(!thinks || (body.temperature ?? 1) === 1, "`temperature` may only be set to 1 when thinking is enabled.");
    if (type !== "enabled") return;
    need(!recent, "thinking.type.enabled is not supported for this model. Use thinking.type.adaptive.");
    need(body.thinking.budget_tokens < body.max_tokens, "max_tokens must be greater than thinking.budget_tokens.");
  },
  gemini({ path, model, body: { generationConfig: settings } }) {
    const { thinkingBudget, thinkingLevel } = settings?.thinkingConfig ?? {};
    need(thinkingBudget !== 0 || !model.includes("-pro"), "This model only works in thinking mode.");
    const lacked = thinkingLevel === "minimal" && /-pro|^gemini-(3\.[7-9]-flash|flash-latest)$/.test(model);
    need(!lacked, `Thinking level ${thinkingLevel} is not supported for this model.`);
    need(path.includes("alt=sse"), "Without alt=sse the reply is not an event stream.");
    const typed = !settings?.responseJsonSchema || settings.responseMimeType === "application/json";
    need(typed, "A response schema needs the response mime type 'application/json'.");
  },
  // The real server cuts the prompt in silence, which a test could not see.
  ollama({ body }) {
    const texts = [...body.messages.map(({ content }) => content), JSON.stringify(body.tools) ?? ""];
    const tokens = Buffer.byteLength(texts.join("")) / 4;
    need(tokens <= (body.options?.num_ctx ?? 4096), "the input length exceeds the context length");
  },
};
