// What each provider refuses, so that a wrong request fails a test as it would fail a user.
import { MODEL_RULES, need, Rejection } from "./mock-provider-models.ts";
import { schemaFault } from "./mock-provider-schemas.ts";

export { Rejection };

// A shape is a predicate, a one-item array, an object (a key ending in "?" is optional) or a literal.
function check(value, shape, path) {
  const invalid = `Invalid value for '${path}'.`;
  if (typeof shape === "function") return need(shape(value, path), invalid);
  if (typeof shape !== "object") return need(value === shape, invalid);
  if (Array.isArray(shape)) {
    need(Array.isArray(value) && value.length > 0, invalid);
    for (const [index, item] of value.entries()) check(item, shape[0], `${path}[${index}]`);
    return;
  }
  need(object(value), invalid);
  for (const name of Object.keys(value)) {
    need(name in shape || `${name}?` in shape, `Unknown parameter: '${path}.${name}'.`);
  }
  for (const [key, inner] of Object.entries(shape)) {
    const name = key.replace("?", "");
    if (name in value) check(value[name], inner, `${path}.${name}`);
    else need(key !== name, `Missing required parameter: '${path}.${name}'.`);
  }
}

const string = (value) => typeof value === "string";
const filled = (value) => string(value) && value.trim() !== "";
const boolean = (value) => typeof value === "boolean";
const object = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
const integerFrom = (least) => (value) => Number.isInteger(value) && value >= least;
const upTo = (most) => (value) => typeof value === "number" && value >= 0 && value <= most;
const oneOf = (values) => (value) => values.includes(value);
const matching = (pattern) => (value) => string(value) && pattern.test(value);
const chosen = (pick) => (value, path) => check(value, pick(value), path) ?? true;
const textOr = (parts, text = string) =>
  chosen((value) => (string(value) ? text : [chosen((part) => parts[part?.type] ?? (() => false))]));

const base64 = matching(/^[A-Za-z0-9+/]+={0,2}$/);
const imageType = matching(/^image\/(png|jpeg|gif|webp)$/);
const dataUrl = matching(/^data:image\/(png|jpeg|gif|webp);base64,[A-Za-z0-9+/]+={0,2}$/);
const namedSchema = { name: matching(/^[\w-]{1,64}$/), schema: object, "strict?": boolean };
const openAiRole = oneOf(["system", "developer", "user", "assistant"]);
const openAiEffort = oneOf(["none", "minimal", "low", "medium", "high", "xhigh", "max"]);
const textPart = { type: string, text: string };
const toolName = matching(/^[\w-]{1,64}$/);
const callId = matching(/^[\w-]{1,64}$/);
const openAiChoice = oneOf(["auto", "none", "required"]);
const declared = { name: toolName, "description?": string };
const functionTool = { type: "function", function: { ...declared, parameters: object, "strict?": boolean } };
const chatCall = {
  id: matching(/^.{1,40}$/),
  type: "function",
  function: { name: toolName, arguments: string },
  "extra_content?": { google: { thought_signature: filled } },
};
const chatMessage = chosen((turn) => {
  if (turn?.role === "tool") return { role: string, tool_call_id: filled, content: textOr({ text: textPart }) };
  if (turn?.tool_calls) {
    const content = (value) => value === null || string(value);
    return { role: "assistant", "content?": content, "reasoning_content?": string, tool_calls: [chatCall] };
  }
  return {
    role: openAiRole,
    content: textOr({ text: textPart, image_url: { type: string, image_url: { url: dataUrl } } }),
  };
});
const replayed = { type: string, "id?": filled, "status?": string };
const RESPONSES_ITEMS = {
  // With `store: false`, an id alone names nothing.
  reasoning: { ...replayed, summary: Array.isArray, "content?": Array.isArray, encrypted_content: filled },
  function_call: { ...replayed, "id?": matching(/^fc_/), call_id: callId, name: toolName, arguments: string },
  function_call_output: { type: string, call_id: callId, output: string },
};
const geminiPart = chosen((part) => {
  const signed = { "thoughtSignature?": filled };
  const named = { "id?": filled, name: matching(/^[A-Za-z_][\w.:-]{0,127}$/) };
  if (part?.functionCall) return { functionCall: { ...named, "args?": object }, ...signed };
  if (part?.functionResponse) return { functionResponse: { ...named, response: object } };
  if (part?.inlineData) return { inlineData: { mimeType: imageType, data: base64 } };
  return { text: part?.thoughtSignature ? string : filled, "thought?": boolean, ...signed };
});

const SHAPES = {
  "openai-chat": {
    model: filled,
    stream: boolean,
    messages: [chatMessage],
    "tools?": [functionTool],
    "tool_choice?": openAiChoice,
    "parallel_tool_calls?": boolean,
    "stream_options?": { include_usage: boolean },
    "max_tokens?": integerFrom(1),
    "max_completion_tokens?": integerFrom(1),
    "temperature?": upTo(2),
    "reasoning_effort?": (value) => value === "default" || openAiEffort(value),
    "store?": boolean,
    "response_format?": chosen((format) =>
      format?.type === "json_object" ? { type: string } : { type: "json_schema", json_schema: namedSchema },
    ),
  },
  "openai-responses": {
    model: filled,
    stream: true,
    input: [
      chosen(
        (turn) =>
          RESPONSES_ITEMS[turn?.type] ?? {
            "type?": "message",
            ...(turn?.role === "assistant" && { "id?": filled, "status?": string, "phase?": string }),
            role: openAiRole,
            content: textOr(
              turn?.role === "assistant"
                ? { output_text: { ...textPart, "annotations?": Array.isArray } }
                : {
                    input_text: textPart,
                    input_image: { type: string, image_url: dataUrl, "detail?": oneOf(["auto", "low", "high"]) },
                  },
            ),
          },
      ),
    ],
    // Without `strict: false`, optional fields can become required.
    "tools?": [{ type: "function", ...declared, parameters: object, strict: false }],
    "tool_choice?": openAiChoice,
    "parallel_tool_calls?": boolean,
    "instructions?": string,
    "store?": boolean,
    "max_output_tokens?": integerFrom(16),
    "temperature?": upTo(2),
    "reasoning?": { "effort?": openAiEffort, "summary?": oneOf(["auto", "concise", "detailed"]) },
    "text?": { format: { type: "json_schema", ...namedSchema } },
    "response_format?": object,
  },
  anthropic: {
    model: filled,
    stream: true,
    max_tokens: integerFrom(1),
    messages: [
      {
        role: oneOf(["user", "assistant"]),
        content: textOr(
          {
            text: { type: string, text: filled },
            image: { type: string, source: { type: "base64", media_type: imageType, data: base64 } },
            thinking: { type: string, thinking: string, signature: filled },
            redacted_thinking: { type: string, data: filled },
            tool_use: { type: string, id: callId, name: toolName, input: object },
            tool_result: {
              type: string,
              tool_use_id: callId,
              "content?": textOr({ text: textPart }),
              "is_error?": boolean,
            },
          },
          filled,
        ),
      },
    ],
    "tools?": [{ ...declared, input_schema: object }],
    "tool_choice?": { type: oneOf(["auto", "none", "any"]) },
    "system?": textOr({ text: textPart }),
    "temperature?": upTo(1),
    "thinking?": {
      type: oneOf(["enabled", "adaptive", "disabled", "between_tools"]),
      "budget_tokens?": integerFrom(1024),
      "display?": string,
      "block_binding?": { prefix_mismatch_behavior: "drop_block" },
    },
    "output_config?": {
      "effort?": oneOf(["low", "medium", "high", "xhigh", "max"]),
      "format?": { type: "json_schema", schema: object },
    },
  },
  gemini: {
    contents: [{ role: oneOf(["user", "model"]), parts: [geminiPart] }],
    "tools?": [
      {
        functionDeclarations: [
          {
            ...declared,
            name: matching(/^[A-Za-z_][\w.:-]{0,127}$/),
            "parameters?": object,
            "parametersJsonSchema?": object,
          },
        ],
      },
    ],
    "toolConfig?": { functionCallingConfig: { mode: oneOf(["AUTO", "NONE", "ANY", "VALIDATED"]) } },
    "systemInstruction?": { parts: [{ text: filled }] },
    "generationConfig?": {
      "maxOutputTokens?": integerFrom(1),
      "temperature?": upTo(2),
      "responseMimeType?": oneOf(["application/json", "text/plain"]),
      "responseJsonSchema?": object,
      "thinkingConfig?": {
        "thinkingLevel?": matching(/^(minimal|low|medium|high)$/i),
        "thinkingBudget?": integerFrom(-1),
        "includeThoughts?": boolean,
      },
    },
  },
  ollama: {
    model: filled,
    messages: [
      {
        role: oneOf(["system", "user", "assistant", "tool"]),
        content: string,
        "images?": [base64],
        "thinking?": string,
        "tool_calls?": [
          {
            "id?": string,
            "type?": "function",
            function: { "index?": integerFrom(0), name: string, arguments: object },
          },
        ],
        "tool_name?": string,
        "tool_call_id?": string,
      },
    ],
    "tools?": [functionTool],
    "stream?": true,
    "think?": oneOf([true, false, "low", "medium", "high", "max"]),
    "format?": (value) => value === "json" || object(value),
    "truncate?": boolean,
    "shift?": boolean,
    "options?": { "num_ctx?": integerFrom(1), "num_predict?": integerFrom(-2), "temperature?": upTo(2) },
  },
};

export function checkAuthentication({ api, headers }, { key, vendor }) {
  if (api === "anthropic") need(headers["anthropic-version"] === "2023-06-01", "anthropic-version: header is required");
  if (key === null || api === "ollama") return;
  const bearer = headers.authorization === `Bearer ${key}`;
  if (api === "anthropic") return need(bearer || headers["x-api-key"] === key, "invalid x-api-key", 401);
  if (api === "gemini") {
    need(headers["x-goog-api-key"], "Method doesn't allow unregistered callers.", 403);
    const message = "API key not valid. Please pass a valid API key.";
    return need(headers["x-goog-api-key"] === key, message, 400, { code: "API_KEY_INVALID" });
  }
  const valid = vendor === "azure" ? headers["api-key"] === key : bearer;
  need(valid, "Incorrect API key provided.", 401, { code: "invalid_api_key" });
}

export function checkRequest(request, { models, vendor }) {
  const { api, model, body, headers } = request;
  need(headers["content-type"]?.startsWith("application/json") && body, "The request body is not JSON.");
  check(body, SHAPES[api], "body");
  const known = models.includes(model) || (api === "ollama" && models.includes(`${model}:latest`));
  const [message, status, code] = {
    "openai-chat": [`The model \`${model}\` does not exist or you do not have access to it.`, 404, "model_not_found"],
    "openai-responses": [`The requested model '${model}' does not exist.`, 400, "model_not_found"],
    anthropic: [`model: ${model}`, 404],
    gemini: [`models/${model} is not found for API version v1beta.`, 404],
    ollama: [`model '${model}' not found`, 404],
  }[api];
  need(known, message, status, { code });
  MODEL_RULES[api](request, vendor);
  const fault = schemaFault(request, vendor);
  need(!fault, fault);
}
