// What each provider puts on the wire: streams, whole replies, errors and model lists.
import { CALL_REPLIES, data, event, line } from "./mock-provider-calls.ts";

const FINISH = {
  "openai-chat": { stop: "stop", length: "length", refusal: "content_filter" },
  "openai-responses": { length: "max_output_tokens", refusal: "content_filter" },
  anthropic: { stop: "end_turn", length: "max_tokens", refusal: "refusal" },
  gemini: { stop: "STOP", length: "MAX_TOKENS", refusal: "SAFETY" },
  ollama: { stop: "stop", length: "length" },
};
const ANTHROPIC_ERRORS = {
  400: "invalid_request_error",
  401: "authentication_error",
  404: "not_found_error",
  429: "rate_limit_error",
  529: "overloaded_error",
};
const GEMINI_ERRORS = {
  400: "INVALID_ARGUMENT",
  403: "PERMISSION_DENIED",
  404: "NOT_FOUND",
  429: "RESOURCE_EXHAUSTED",
};

export function errorBody(api, status, message, code = null) {
  if (api === "ollama") return { error: message };
  if (api === "anthropic") return { type: "error", error: { type: ANTHROPIC_ERRORS[status] ?? "api_error", message } };
  if (api === "gemini") {
    const details = code ? [{ "@type": "type.googleapis.com/google.rpc.ErrorInfo", reason: code }] : undefined;
    return { error: { code: status, message, status: GEMINI_ERRORS[status] ?? "UNAVAILABLE", details } };
  }
  return { error: { message, type: status >= 500 ? "server_error" : "invalid_request_error", param: null, code } };
}

/** `output` includes `reasoning`, which Gemini alone counts apart. */
function usageFor(api, usage) {
  if (!usage) return undefined;
  const { input, output, reasoning = 0 } = usage;
  return {
    "openai-chat": {
      prompt_tokens: input,
      completion_tokens: output,
      total_tokens: input + output,
      completion_tokens_details: { reasoning_tokens: reasoning },
    },
    "openai-responses": {
      input_tokens: input,
      output_tokens: output,
      output_tokens_details: { reasoning_tokens: reasoning },
    },
    anthropic: { input_tokens: input, output_tokens: output },
    gemini: {
      promptTokenCount: input,
      candidatesTokenCount: output - reasoning,
      thoughtsTokenCount: reasoning,
      totalTokenCount: input + output,
    },
    ollama: { prompt_eval_count: input, eval_count: output },
  }[api];
}

function callReply(request, script) {
  return CALL_REPLIES[request.api](request, script, {
    reason: FINISH[request.api][script.finish],
    usage: usageFor(request.api, script.usage),
    text: script.chunks.join(""),
    thinking: script.reasoning.join("") || undefined,
    vendor: script.vendor,
  });
}

export function wholeReply(request, script) {
  if (script.calls) return callReply(request, script).whole;
  const { api, model } = request;
  const text = script.chunks.join("");
  const thinking = script.reasoning.join("") || undefined;
  const reason = FINISH[api][script.finish];
  const usage = usageFor(api, script.usage);
  const withThought = (thought, answer) => (thinking ? [thought, answer] : [answer]);
  const message = { role: "assistant", content: text };
  switch (api) {
    case "openai-chat": {
      const choice = { index: 0, message: { ...message, reasoning_content: thinking }, finish_reason: reason };
      return { object: "chat.completion", model, choices: [choice], usage };
    }
    case "openai-responses": {
      const output = withThought(
        { type: "reasoning", summary: [{ type: "summary_text", text: thinking }] },
        { type: "message", role: "assistant", content: [{ type: "output_text", text }] },
      );
      const status = reason ? "incomplete" : "completed";
      return {
        object: "response",
        model,
        status,
        error: null,
        incomplete_details: reason && { reason },
        output,
        usage,
      };
    }
    case "anthropic": {
      const content = withThought({ type: "thinking", thinking }, { type: "text", text });
      return { type: "message", role: "assistant", model, content, stop_reason: reason, usage };
    }
    case "gemini": {
      const parts = withThought({ text: thinking, thought: true }, { text });
      return { candidates: [{ content: { role: "model", parts }, finishReason: reason }], usageMetadata: usage };
    }
    default:
      return { model, message: { ...message, thinking }, done: true, done_reason: reason, ...usage };
  }
}

const STREAMS = {
  "openai-chat"({ model, body }, { reason, usage }) {
    const chunk = (fields) => data({ object: "chat.completion.chunk", model, ...fields });
    const delta = (fields, finish = null) => chunk({ choices: [{ index: 0, delta: fields, finish_reason: finish }] });
    const counts = usage && body.stream_options?.include_usage ? [chunk({ choices: [], usage })] : [];
    return {
      start: [": processing\n\n", chunk({ choices: [] }), delta({ role: "assistant", content: "" })],
      thought: (text) => delta({ reasoning_content: text }),
      text: (content) => delta({ content }),
      end: [delta({}, reason), ...counts, "data: [DONE]\n\n"],
      failure: data,
    };
  },
  "openai-responses": (_, { whole }) => ({
    start: [event("response.created", { response: { status: "in_progress", error: null, output: [] } })],
    thought: (delta) => event("response.reasoning_summary_text.delta", { delta }),
    text: (delta) => event("response.output_text.delta", { delta }),
    end: [event(`response.${whole.status}`, { response: whole })],
    failure: (body) => event("error", body),
  }),
  anthropic: ({ model }, { reason, usage }) => ({
    start: [
      event("message_start", { message: { model, content: [], usage: usage && { ...usage, output_tokens: 1 } } }),
      event("content_block_start", { index: 0, content_block: { type: "text", text: "" } }),
      event("ping"),
    ],
    thought: (thinking) => event("content_block_delta", { index: 0, delta: { type: "thinking_delta", thinking } }),
    text: (text) => event("content_block_delta", { index: 0, delta: { type: "text_delta", text } }),
    end: [
      event("content_block_stop", { index: 0 }),
      event("message_delta", {
        delta: { stop_reason: reason },
        usage: usage && { output_tokens: usage.output_tokens },
      }),
      event("message_stop"),
    ],
    failure: (body) => event("error", body),
  }),
  gemini(_, { reason, usage }) {
    const part = (value, finishReason, usageMetadata) =>
      data({ candidates: [{ content: { role: "model", parts: [value] }, finishReason }], usageMetadata }, "\r\n\r\n");
    return {
      start: [],
      thought: (text) => part({ text, thought: true }),
      text: (text) => part({ text }),
      end: [part({ text: "" }, reason, usage)],
      failure: (body) => `${JSON.stringify(body, null, 2)}\n`,
    };
  },
  ollama({ model }, { reason, usage }) {
    const message = (fields, rest = { done: false }) =>
      line({ model, message: { role: "assistant", content: "", ...fields }, ...rest });
    return {
      start: [],
      thought: (thinking) => message({ thinking }),
      text: (content) => message({ content }),
      end: [message({}, { done: true, done_reason: reason, ...usage })],
      failure: line,
    };
  },
};

export function streamedReply(request, script) {
  const { api } = request;
  const stream = STREAMS[api](request, {
    reason: FINISH[api][script.finish],
    usage: usageFor(api, script.usage),
    whole: wholeReply(request, script),
  });
  const { opening, chunks, ending } = script.calls
    ? callReply(request, script)
    : {
        opening: [...stream.start, ...script.reasoning.map(stream.thought)],
        chunks: script.chunks.map(stream.text),
        ending: stream.end,
      };
  return {
    type: api === "ollama" ? "application/x-ndjson" : "text/event-stream",
    opening,
    chunks,
    ending: script.error ? [stream.failure(errorBody(api, 500, script.error))] : ending,
  };
}

export function modelList(api, models, query, pageSize) {
  const embeds = (id) => id.includes("embed");
  if (api === "ollama") {
    return { models: models.map((name) => ({ name, details: { family: embeds(name) ? "nomic-bert" : "llama" } })) };
  }
  if (api === "anthropic") {
    const start = models.indexOf(query.get("after_id")) + 1;
    const page = models.slice(start, start + pageSize);
    const data = page.map((id) => ({ type: "model", id, max_tokens: 64_000 }));
    return { data, has_more: start + pageSize < models.length, first_id: page[0], last_id: page.at(-1) };
  }
  if (api === "gemini") {
    const start = Number(query.get("pageToken"));
    const end = start + pageSize;
    return {
      models: models.slice(start, end).map((id) => ({
        name: `models/${id}`,
        supportedGenerationMethods: [embeds(id) ? "embedContent" : "generateContent", "countTokens"],
      })),
      nextPageToken: end < models.length ? String(end) : undefined,
    };
  }
  return { object: "list", data: models.map((id) => ({ id, object: "model" })) };
}
