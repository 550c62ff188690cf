// Whether real Ollama and llama-server take requests with tools. The model is untrained, so it calls none.
import { expect } from "vitest";
import { textMessage } from "../src/message.ts";
import { NoTools } from "../src/providers/no-tools.ts";
import { streamAnswer } from "../src/providers/stream.ts";
import { startLlamaServer, startOllama, testLlamaServer, testOllama } from "./support/real-servers.ts";

const ROUTES = { "openai-chat": "/v1", "openai-responses": "/v1", anthropic: "" };
const GO_TEMPLATE = `{{ range .Tools }}{{ .Function }}{{ end }}{{ range .Messages }}{{ .Content }}
{{ range .ToolCalls }}<tool_call>{"name":"{{ .Function.Name }}","arguments":{{ .Function.Arguments }}}</tool_call>{{ end }}{{ end }}`;
const JINJA_TEMPLATE = `{% for t in tools or [] %}{{ t|tojson }}{% endfor %}{% for m in messages %}<|im_start|>{{ m.role }}
{{ m.content or '' }}{% for c in m.tool_calls or [] %}<tool_call>
{"name": "{{ c.function.name }}", "arguments": {{ c.function.arguments|tojson }}}
</tool_call>{% endfor %}<|im_end|>
{% endfor %}{% if add_generation_prompt %}<|im_start|>assistant
{% endif %}`;

/** Forms that MCP servers use, and that these servers refuse as they stand. */
const properties = {
  anything: true,
  digits: { type: "string", pattern: "\\d+(?=x)" },
  nested: { type: "object", properties: { a: true }, required: true },
  list: { type: "array", items: true },
  lost: { $ref: "#/$defs/absent" },
};
const request = {
  maxTokens: 16,
  temperature: 0,
  tools: [{ name: "ls", description: "Lists files.", inputSchema: { type: "object", properties } }],
  messages: [
    textMessage("user", "Hi"),
    { role: "assistant", parts: [{ type: "tool_call", id: "a.b", name: "", input: '{"cut' }] },
    { role: "tool", parts: [{ type: "tool_result", id: "a.b", name: "", text: "Not JSON.", isError: true }] },
    textMessage("user", "Go on"),
  ],
};

/** "taken", or the failure. Noise that holds no text is an answer too. */
function outcome(api, baseUrl, model) {
  const provider = {
    name: "local",
    api,
    baseUrl,
    headers: {},
    quirks: { capField: "max_tokens", compilesGrammar: true },
  };
  const call = { env: {}, signal: new AbortController().signal, timeout: 60, retries: 0, trace() {} };
  return Array.fromAsync(streamAnswer(provider, { ...request, model }, call)).then(
    () => "taken",
    (error) => (error.code === "empty_answer" ? "taken" : error),
  );
}

testOllama("Ollama takes odd schemas and calls, unless the model cannot call tools", async () => {
  const ollama = await startOllama();
  await ollama.create("plain");
  const recipe = { model: "caller", from: "plain", template: GO_TEMPLATE, stream: false };
  await fetch(`${ollama.url}/api/create`, { method: "POST", body: JSON.stringify(recipe) });
  for (const [api, path] of Object.entries({ ...ROUTES, ollama: "" })) {
    expect(await outcome(api, ollama.url + path, "caller")).toBe("taken");
    expect(await outcome(api, ollama.url + path, "plain")).toBeInstanceOf(NoTools);
  }
});

testLlamaServer("llama-server takes odd schemas and calls, unless its template has no tools", async () => {
  const start = (...args) => startLlamaServer({ args });
  const caller = await start("--jinja", "--chat-template", JINJA_TEMPLATE, "-c", "4096");
  const others = [await start("--no-jinja"), await start("--jinja", "--chat-template", "chatml")];
  for (const [api, path] of Object.entries(ROUTES)) {
    expect(await outcome(api, caller.url + path, "tiny")).toBe("taken");
    for (const { url } of others) expect(await outcome(api, url + path, "tiny")).toBeInstanceOf(NoTools);
  }
});
