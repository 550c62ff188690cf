// The tool loop on every API of real Ollama and llama-server. The model calls a tool until a result holds its sign.
import { describe, expect } from "vitest";
import { sharedServer, startLlamaServer, startOllama, testLlamaServer, testOllama } from "./support/real-servers.ts";
import { yoInTerminal } from "./support/terminal.ts";
import { SIGN } from "./support/tiny-model.ts";
import { QUESTION, read } from "./support/tools.ts";
import { sandbox } from "./support/yo.ts";

const ollama = sharedServer(async (options) => {
  const server = await startOllama({ ...options, env: { OLLAMA_CONTEXT_LENGTH: "16384" } });
  await server.create("tiny", { call: read() });
  await server.create("plain");
  return server;
});
const llamaServer = sharedServer((options) => startLlamaServer({ ...options, call: read() }));
const COMMON_APIS = ["openai-chat", "openai-responses", "anthropic"];

function userOf({ url }, api) {
  const provider = `[providers.real]\napi = "${api}"\nbase_url = "${url}${api.startsWith("openai") ? "/v1" : ""}"\n`;
  const yo = sandbox({ config: `provider = "real"\nmodel = "tiny"\ntools = true\n${provider}` });
  yo.write("note.txt", `${SIGN}\n`);
  return yo;
}

describe.each([
  ...["ollama", ...COMMON_APIS].map((api) => ["Ollama", api, testOllama, ollama]),
  ...COMMON_APIS.map((api) => ["llama-server", api, testLlamaServer, llamaServer]),
])("%s through %s", (_, api, test, start) => {
  test("parses a call and passes its result to the model, also in follow-ups", async () => {
    const yo = userOf(await start(), api);
    const words = expect.stringMatching(/^[a-z]/);
    const { json } = await yo.json(["--tools", QUESTION]);
    const step = { tool: "read_file", input: read().input, approved: true, output: expect.stringContaining(SIGN) };
    expect(json).toMatchObject({ ok: true, text: words, steps: [step] });
    expect((await yo.json(["-c", "--tools", "go on"])).json).toMatchObject({ ok: true, text: words, steps: [] });
    expect((await yo.json(["-c", "--no-tools", "go on"])).json).toMatchObject({ ok: true, text: words });
    expect((await yo.json(["--tools", "--max-steps", "1", QUESTION])).json).toMatchObject({
      text: words,
      steps: [step],
    });
  });
});

describe.each(["ollama", ...COMMON_APIS])("Ollama through %s", (api) => {
  testOllama("a model with no tools is an error with --tools, and answers under `tools = true`", async () => {
    const yo = userOf(await ollama(), api);
    const { code, stderr } = await yo.run(["-m", "plain", "--tools", QUESTION]);
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining("--no-tools") });
    const screen = yoInTerminal(yo, ["-m", "plain", QUESTION]);
    expect(await screen.exitCode()).toBe(0);
    expect(screen.text()).toContain("tools");
  });
});
