// A valid request of any protocol, read into one form.
const textOf = (content) =>
  typeof content === "string"
    ? content
    : (content ?? []).map((part) => (part.thought ? "" : (part.text ?? ""))).join("");

function parsed(json) {
  try {
    return typeof json === "string" ? JSON.parse(json) : json;
  } catch {
    return undefined;
  }
}

/** Ollama's messages are OpenAI's, but for the arguments, which are objects, and the names of a few fields. */
function chatTurns({ messages }) {
  return messages.map((turn) => {
    const { role, content, tool_calls: calls } = turn;
    if (role === "tool") return { role, id: turn.tool_call_id, name: turn.tool_name, text: textOf(content) };
    return {
      role,
      text: textOf(content),
      calls: calls?.map(({ id, function: call }) => ({ id, name: call.name, input: parsed(call.arguments) })),
      reasoning: turn.reasoning_content ?? turn.thinking,
      signature: calls?.[0].extra_content?.google.thought_signature,
    };
  });
}

/** The items that the model wrote in one reply make one turn. */
function responsesTurns({ input }) {
  const turns = [];
  for (const item of input) {
    if (item.type === "function_call_output") turns.push({ role: "tool", id: item.call_id, text: textOf(item.output) });
    else if (item.role && item.role !== "assistant") turns.push({ role: item.role, text: textOf(item.content) });
    else {
      const last = turns.at(-1);
      if (last?.role !== "assistant" || (item.role && last.text)) turns.push({ role: "assistant", text: "" });
      const turn = turns.at(-1);
      if (item.role) Object.assign(turn, { text: textOf(item.content), phase: item.phase });
      else if (item.type === "reasoning") turn.signature = item.encrypted_content;
      else turn.calls = [...(turn.calls ?? []), { id: item.call_id, name: item.name, input: parsed(item.arguments) }];
    }
  }
  return turns;
}

/** Results that share a message with the user's words come out as turns of their own, before those words. */
const split = (results, turn, rest) => [...results, ...(rest > results.length ? [turn] : [])];

function anthropicTurns({ messages }) {
  return messages.flatMap(({ role, content }) => {
    const blocks = typeof content === "string" ? [{ type: "text", text: content }] : content;
    const all = (wanted) => blocks.filter(({ type }) => type === wanted);
    const results = all("tool_result").map((block) => {
      return { role: "tool", id: block.tool_use_id, text: textOf(block.content), isError: block.is_error };
    });
    const turn = {
      role,
      text: textOf(blocks),
      calls: all("tool_use").map(({ id, name, input }) => ({ id, name, input })),
      reasoning: all("thinking")[0]?.thinking,
      signature: all("thinking")[0]?.signature,
      redacted: all("redacted_thinking")[0]?.data,
    };
    return split(results, turn, blocks.length);
  });
}

function geminiTurns({ contents }) {
  return contents.flatMap(({ role, parts }) => {
    const calls = parts.filter((part) => part.functionCall);
    const results = parts
      .filter((part) => part.functionResponse)
      .map(({ functionResponse: { id, name, response } }) => {
        const text = response.output ?? response.error ?? JSON.stringify(response);
        return { role: "tool", id, name, text, isError: "error" in response || undefined };
      });
    const turn = {
      role,
      text: textOf(parts),
      calls: calls.map(({ functionCall: { id, name, args = {} } }) => ({ id, name, input: args })),
      signature: calls[0]?.thoughtSignature,
    };
    return split(results, turn, parts.length);
  });
}

const TURNS = {
  "openai-chat": chatTurns,
  "openai-responses": responsesTurns,
  anthropic: anthropicTurns,
  gemini: geminiTurns,
  ollama: chatTurns,
};

function tidy(turn) {
  const role = { model: "assistant", developer: "system" }[turn.role] ?? turn.role;
  const fields = Object.entries({ ...turn, role, calls: turn.calls?.length ? turn.calls : undefined });
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined));
}

/**
 * - `system`, and `messages`: `{role, text}`, an assistant's with any `calls`, `reasoning` and `signature`
 * - `tools`: `{name, description, schema}`; `mayCall` is false when there are none or the request forbids calls
 * - `calls`: `{id, name, input}`, and `results`: `{role: "tool", id, text}`, of all the messages
 */
export function conversation(api, body) {
  const turns = TURNS[api](body).map(tidy);
  const system = body.system ?? body.instructions ?? body.systemInstruction?.parts;
  const declared = (body.tools ?? []).flatMap((tool) => tool.functionDeclarations ?? tool.function ?? tool);
  const choice = body.tool_choice?.type ?? body.tool_choice ?? body.toolConfig?.functionCallingConfig.mode;
  return {
    system: textOf(system ?? turns.filter(({ role }) => role === "system")),
    messages: turns.filter(({ role }) => role !== "system"),
    tools: declared.map(({ name, description, ...tool }) => {
      return { name, description, schema: tool.parametersJsonSchema ?? tool.input_schema ?? tool.parameters };
    }),
    mayCall: declared.length > 0 && choice?.toLowerCase() !== "none",
    calls: turns.flatMap(({ calls = [] }) => calls),
    results: turns.filter(({ role }) => role === "tool"),
  };
}
