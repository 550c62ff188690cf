// Every API of real Ollama and llama-server. The model writes noise, so the tests look at what surrounds the words.
import { describe, expect } from "vitest";
import { ENFORCED, LOOSENED } from "./support/grammar-schemas.ts";
import { sharedServer, startLlamaServer, startOllama, testLlamaServer, testOllama } from "./support/real-servers.ts";
import { sandbox } from "./support/yo.ts";

const QUESTION = "name a river";
const OPENAI_APIS = ["openai-chat", "openai-responses"];

const ollama = sharedServer(async (options) => {
  const server = await startOllama({ ...options, env: { OLLAMA_CONTEXT_LENGTH: "16384" } });
  await server.create("endless", { endless: true });
  await server.create("tiny");
  return server;
});
const llamaServer = sharedServer(startLlamaServer);
const endlessLlamaServer = sharedServer((options) => startLlamaServer({ ...options, endless: true }));

const SERVERS = {
  Ollama: { test: testOllama, start: ollama, startEndless: ollama, model: "tiny:latest" },
  "llama-server": { test: testLlamaServer, start: llamaServer, startEndless: endlessLlamaServer, model: "tiny" },
};
const ROUTES = [
  ["Ollama", "ollama"],
  ...Object.keys(SERVERS).flatMap((name) => [...OPENAI_APIS, "anthropic"].map((api) => [name, api])),
];

const baseUrl = ({ url }, api) => (OPENAI_APIS.includes(api) ? `${url}/v1` : url);

function userOf(server, api, model = "tiny") {
  const provider = `[providers.real]\napi = "${api}"\nbase_url = "${baseUrl(server, api)}"\n`;
  return sandbox({ config: `provider = "real"\nmodel = "${model}"\n${provider}` });
}

function askFor(yo, schema) {
  return yo.json(["-n", "2000", "--schema", yo.write("schema.json", JSON.stringify(schema)), QUESTION]);
}

describe.each(ROUTES)("%s through %s", (name, api) => {
  const { test, start, startEndless, model } = SERVERS[name];

  test("answers with its usage, and a follow-up carries the first exchange", async () => {
    const yo = userOf(await start(), api);
    const first = await yo.json([QUESTION]);
    expect(first).toMatchObject({ code: 0, stderr: "", json: { ok: true, provider: "real", finish: "stop" } });
    // One token for each byte, and perhaps one for the end.
    const { text, usage } = first.json;
    expect([0, 1]).toContain(usage.output - text.length);
    expect(usage.input).toBeGreaterThan(QUESTION.length);

    const { json } = await yo.json(["--continue", "and a lake"]);
    expect(json.conversation).toBe(first.json.conversation);
    expect(json.usage.input).toBeGreaterThan(usage.input + text.trim().length + "and a lake".length);
  });

  test("stops at the token cap, and says so", async () => {
    const yo = userOf(await startEndless(), api, "endless");
    const { json, stderr } = await yo.json(["-n", "40", QUESTION]);
    expect(json).toMatchObject({ finish: "length", usage: { output: 40 } });
    expect(stderr).toContain("-n");
  });

  test("takes a temperature, and no reasoning effort", async () => {
    const yo = userOf(await start(), api);
    const { json } = await yo.json(["--temperature", "0.9", "--effort", "none", QUESTION]);
    expect(json).toMatchObject({ ok: true, finish: "stop" });
  });

  test("is set up, listed and passed by doctor", async () => {
    const yo = sandbox();
    const where = ["-p", "real", "--api", api, "--base-url", baseUrl(await start(), api)];
    const saved = await yo.json(["setup", "--no-keychain", ...where, "-m", model]);
    expect(saved.json).toMatchObject({ ok: true, model, checked: true });
    expect((await yo.json(["list"])).json.models).toContainEqual({ provider: "real", id: model, current: true });
    const { checks } = (await yo.json(["doctor"])).json;
    expect(checks).toContainEqual(expect.objectContaining({ name: "provider", status: "ok" }));
    expect((await yo.json([QUESTION])).json).toMatchObject({ ok: true, model });
  });

  if (api === "anthropic") {
    test("ignores a schema, so yo refuses the answer", async () => {
      const { code, json } = await askFor(userOf(await start(), api), ENFORCED.digits);
      expect([code, json.error.code]).toEqual([1, "schema"]);
    });
    return;
  }
  for (const kind of ["a list", "a choice of words", "digits", "a long string"]) {
    test(`enforces a schema: ${kind}`, async () => {
      expect((await askFor(userOf(await start(), api), ENFORCED[kind])).json).toMatchObject({ ok: true });
    });
  }
});

describe.each([
  ["Ollama", "ollama"],
  ["llama-server", "openai-chat"],
])("the grammar of %s", (name, api) => {
  const { test, start } = SERVERS[name];

  for (const [kind, schema] of Object.entries(ENFORCED)) {
    test(`enforces ${kind}`, async () => {
      const { json } = await askFor(userOf(await start(), api), schema);
      expect(json.error).toBeUndefined();
    });
  }

  for (const [kind, schema] of Object.entries(LOOSENED)) {
    test(`still yields an object with ${kind}`, async () => {
      const { json } = await askFor(userOf(await start(), api), schema);
      expect([undefined, "schema"]).toContain(json.error?.code);
      expect(JSON.parse(json.text).constructor).toBe(Object);
    });
  }
});

describe("with no config", () => {
  testOllama("a running Ollama is found, listed and asked", async () => {
    const yo = sandbox({ env: { OLLAMA_HOST: (await ollama()).url } });
    const { models } = (await yo.json(["list"])).json;
    expect(models.map(({ id }) => id).sort()).toEqual(["endless:latest", "tiny:latest"]);
    const { json } = await yo.json(["-n", "40", QUESTION]);
    expect(json).toMatchObject({ ok: true, provider: "ollama" });
    expect(models.map(({ id }) => id)).toContain(json.model);
  });

  testOllama("a model that Ollama lacks is named, with the way to get it", async () => {
    const yo = sandbox({ env: { OLLAMA_HOST: (await ollama()).url } });
    const { code, stderr } = await yo.run(["-p", "ollama", "-m", "absent", QUESTION]);
    expect(code).toBe(1);
    expect(stderr).toContain("ollama pull absent");
  });

  testOllama("OPENAI_BASE_URL reaches Ollama, with a schema that it can take", async () => {
    const env = { OPENAI_BASE_URL: `${(await ollama()).url}/v1`, YO_PROVIDER: "openai", YO_MODEL: "tiny" };
    expect((await askFor(sandbox({ env }), ENFORCED.digits)).json).toMatchObject({ ok: true, provider: "openai" });
  });

  testOllama("an Ollama with no models says how to get one, through either list", async () => {
    const { url } = await startOllama();
    const own = await sandbox({ env: { OLLAMA_HOST: url } }).run(["-p", "ollama", QUESTION]);
    expect(own.stderr).toContain("ollama pull");
    // Its OpenAI list is then `"data": null`.
    const { json } = await userOf({ url }, "openai-chat").json(["list"]);
    expect(json).toMatchObject({ ok: true, models: [{ id: "tiny", current: true }] });
  });

  testLlamaServer("setup finds llama-server's one model, and its key is checked", async () => {
    const { url } = await startLlamaServer({ args: ["--api-key", "right-key"] });
    const yo = sandbox();
    const setup = ["setup", "--no-keychain", "-p", "llamacpp", "--base-url", `${url}/v1`];
    expect((await yo.json(setup, { stdin: "wrong-key" })).json.error?.code).toBe("auth");
    expect((await yo.json(setup, { stdin: "right-key" })).json).toMatchObject({ ok: true, model: "tiny" });
    expect((await yo.json([QUESTION])).json).toMatchObject({ ok: true, provider: "llamacpp" });
  });
});
