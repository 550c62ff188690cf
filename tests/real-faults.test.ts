// What goes wrong with real local servers, and what yo says then. The tiny model reads one token for each byte.
import { describe, expect, vi } from "vitest";
import { sharedServer, startLlamaServer, startOllama, testLlamaServer, testOllama } from "./support/real-servers.ts";
import { sandbox } from "./support/yo.ts";

const V1_APIS = ["openai-chat", "openai-responses", "anthropic"];
const OLLAMA_APIS = ["ollama", ...V1_APIS];
const PIXEL = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==",
  "base64",
);
const ASK = ["--system", "Be brief.", "hello there"];
const prose = (bytes) => "the pump was dry ".repeat(Math.ceil(bytes / 17));
const requestsIn = (stderr) => [...stderr.matchAll(/^yo: (?:GET|POST) http:\/\/[^/]+(\S+)/gm)].map(([, path]) => path);

function user({ url }, api, model = "tiny", path = api.startsWith("openai") ? "/v1" : "") {
  const table = `[providers.box]\napi = "${api}"\nbase_url = "${url}${path}"\n`;
  return sandbox({ config: `provider = "box"\n${model ? `model = "${model}"\n` : ""}${table}` });
}

const ollama = sharedServer(async ({ onEnd }) => {
  const server = await startOllama({ onEnd });
  await server.create("tiny");
  await server.create("small", { context: 1024 });
  await server.create("endless", { context: 512, endless: true });
  return server;
});
const llama = sharedServer(({ onEnd }) => startLlamaServer({ onEnd, endless: true, args: ["--ctx-size", "512"] }));

describe("Ollama's context", () => {
  const sizeAfter = async (server, yo, args, bytes) => {
    const { json, stderr } = await yo.json([...args, "hello there"], { stdin: prose(bytes) });
    expect(stderr).not.toMatch(/left out|warning/);
    expect(json.usage.input).toBeGreaterThan(bytes);
    return (await server.loaded())[0].context_length;
  };

  testOllama("a short question is one request", async () => {
    const { code, stderr } = await user(await ollama(), "ollama").run(["-v", "hello there"]);
    expect([code, requestsIn(stderr)]).toEqual([0, ["/api/chat"]]);
  });

  testOllama("is never set below the server's", async () => {
    const server = await startOllama({ env: { OLLAMA_CONTEXT_LENGTH: "20000" } });
    await server.create("tiny");
    const yo = user(server, "ollama");
    expect(await sizeAfter(server, yo, [], 9000)).toBe(20000);
    expect(await sizeAfter(server, yo, [], 9000)).toBe(20000);
  });

  testOllama("is never set below the Modelfile's", async () => {
    const server = await startOllama();
    await server.create("tiny", { parameters: { num_ctx: 12000 } });
    expect(await sizeAfter(server, user(server, "ollama"), [], 9000)).toBe(12000);
  });

  testOllama("grows before any turn is left out, up to the model's own", async () => {
    const server = await startOllama({ env: { OLLAMA_CONTEXT_LENGTH: "2048" } });
    await server.create("tiny", { context: 10000 });
    const yo = user(server, "ollama");
    expect(await sizeAfter(server, yo, [], 2100)).toBe(4096);
    expect(await sizeAfter(server, yo, ["-c"], 6000)).toBe(10000);
    const { code, stderr } = await yo.run(["-c", "hello there"], { stdin: prose(6000) });
    expect([code, stderr]).toEqual([0, expect.stringContaining("left out")]);
    expect((await yo.json(ASK, { stdin: prose(11000) })).json.error.code).toBe("context_length");
  });
});

describe.each(OLLAMA_APIS)("Ollama through %s", (api) => {
  testOllama("an image for a text-only model is an error", async () => {
    const yo = user(await ollama(), api);
    const { code, json } = await yo.json(["-f", yo.write("dot.png", PIXEL), ...ASK]);
    expect([code, json.error.message]).toEqual([1, "tiny cannot read images."]);
  });

  testOllama("too long an input is never cut without a word", async () => {
    const yo = user(await ollama(), api, "small");
    const { code, stderr } = await yo.run(ASK, { stdin: prose(1500) });
    expect(stderr).toMatch(api === "ollama" ? /exceeds the context length/ : /warning: box cut the input to .* 1024 /);
    expect(code).toBe(api === "ollama" ? 1 : 0);
  });

  testOllama("input that fits draws no warning, cached or not", async () => {
    const yo = user(await ollama(), api);
    for (const _ of ["fresh", "cached"]) {
      expect(await yo.run(ASK, { stdin: prose(3000) })).toMatchObject({ code: 0, stderr: "" });
    }
  });

  testOllama("a context that fills during the answer is named", async () => {
    const { json, stderr } = await user(await ollama(), api, "endless").json(ASK);
    expect(json.finish).toBe("length");
    expect(stderr).toContain("cut by the end of the model's context (512 tokens)");
  });

  testOllama("the token cap is named", async () => {
    const { json, stderr } = await user(await ollama(), api, "endless").json(["-n", "20", ...ASK]);
    expect([json.finish, stderr]).toEqual(["length", expect.stringContaining("the token cap. Raise it with -n")]);
  });

  testOllama("an answer that repeats itself is named, and not asked for again", async () => {
    const { json, stderr } = await user(await ollama(), api, "endless").json(["--temperature", "0", ...ASK]);
    expect([json.error.message, stderr]).toEqual([expect.stringContaining("kept repeating itself"), ""]);
  });

  testOllama("a missing or extra /v1 is named", async () => {
    const lacks = api.startsWith("openai");
    const yo = user(await ollama(), api, "tiny", lacks ? "" : "/v1");
    for (const args of [ASK, ["doctor"]]) {
      expect((await yo.json(args)).json.error.hint).toContain(lacks ? "Add /v1" : "Remove /v1");
    }
  });
});

describe.each(V1_APIS)("llama-server through %s", (api) => {
  testLlamaServer("an image for a text-only model is tried once", async () => {
    const yo = user(await llama(), api);
    const { json, stderr } = await yo.json(["-f", yo.write("dot.png", PIXEL), ...ASK]);
    expect([json.error.hint, stderr]).toEqual([expect.stringContaining("cannot read images"), ""]);
  });

  testLlamaServer("too long an input is an error", async () => {
    const { json } = await user(await llama(), api).json(ASK, { stdin: prose(1500) });
    expect(json.error.code).toBe("context_length");
  });

  testLlamaServer("a full context is told from the token cap, and a cached prompt draws no warning", async () => {
    const yo = user(await llama(), api);
    const full = await yo.json(ASK, { stdin: prose(300) });
    expect(full.json.finish).toBe("length");
    expect(full.stderr).toMatch(/^yo: The answer was cut by the end of the model's context \(512 tokens\).*-c\.\n$/);
    const capped = await yo.json(["-n", "20", ...ASK], { stdin: prose(300) });
    expect(capped.json.finish).toBe("length");
    expect(capped.stderr).toBe("yo: The answer was cut by the token cap. Raise it with -n.\n");
  });
});

describe("a server that is killed in mid-answer", () => {
  async function expectCause(server, api) {
    const { seen, done } = user(server, api).start(ASK);
    await vi.waitUntil(() => seen.stdout, { timeout: 30_000, interval: 5 });
    await server.kill();
    const { code, stderr } = await done;
    expect([code, stderr]).toEqual([1, expect.stringMatching(/crashed or run out of memory/)]);
    expect(stderr).not.toContain("network");
  }

  for (const api of OLLAMA_APIS) {
    testOllama(`is named: Ollama through ${api}`, async () => {
      const server = await startOllama({ env: { OLLAMA_CONTEXT_LENGTH: "32768" } });
      await server.create("tiny", { endless: true });
      await expectCause(server, api);
    });
  }

  for (const api of V1_APIS) {
    testLlamaServer(`is named: llama-server through ${api}`, async () => {
      await expectCause(await startLlamaServer({ endless: true, args: ["--ctx-size", "32768"] }), api);
    });
  }
});

testOllama("a model that cannot think is asked without the effort", async () => {
  const { code, stderr } = await user(await ollama(), "ollama").run(["--effort", "high", ...ASK]);
  expect([code, stderr]).toEqual([0, "yo: tiny cannot think, so it is asked without an effort.\n"]);
});

testOllama("an embedder with a neutral name is not chosen, listed or passed", async () => {
  const server = await startOllama();
  await server.create("tiny");
  // Ollama lists the newest first, by whole seconds.
  await Bun.sleep(1100);
  await server.create("neutral", { embedding: true });
  const yo = sandbox({ env: { OLLAMA_HOST: server.url } });
  expect((await yo.json(ASK)).json).toMatchObject({ ok: true, model: "tiny:latest" });
  expect(requestsIn((await yo.run(["-v", ...ASK])).stderr)).toEqual(["/api/tags", "/api/chat"]);
  expect((await yo.json(["list"])).json.models.map(({ id }) => id)).toEqual(["tiny:latest"]);
  expect((await user(server, "openai-chat", "").json(ASK)).json).toMatchObject({ ok: true, model: "tiny:latest" });
  expect((await yo.json(["-m", "neutral", ...ASK])).json.error.hint).toContain("not a chat model");
  expect((await yo.json(["doctor", "-p", "ollama", "-m", "neutral"])).json.error.message).toContain("does not chat");
  expect((await yo.json(["setup", "-p", "ollama", "-m", "neutral"])).json.error.message).toContain("not a chat model");
  expect((await yo.json(["setup", "-p", "ollama"])).json).toMatchObject({ ok: true, model: "tiny:latest" });
});

testOllama("a hosted preset that is pointed at Ollama gets the same warning", async () => {
  const yo = sandbox({ env: { OPENAI_BASE_URL: `${(await ollama()).url}/v1` } });
  const { stderr } = await yo.run(["-p", "openai", "-m", "small", ...ASK], { stdin: prose(1500) });
  expect(stderr).toContain("warning: openai cut the input");
});

testOllama("earlier turns that Ollama's /v1 routes drop are warned of", async () => {
  const yo = user(await ollama(), "openai-chat", "small");
  await yo.run(ASK, { stdin: prose(6000) });
  expect((await yo.run(["-c", "hello there"], { stdin: prose(300) })).stderr).toContain("seems to have cut the input");
  expect((await yo.run(["-c", "hello there"])).stderr).toContain("seems to have cut the input");
});

testLlamaServer("setup and doctor refuse a wrong key, though the list of models is public", async () => {
  const server = await startLlamaServer({ args: ["--api-key", "the-right-key"] });
  const yo = user(server, "openai-chat");
  const setUp = async (key) => (await yo.json(["setup", "-p", "box", "--no-keychain"], { stdin: key })).json;
  expect((await yo.json(["doctor"])).json.error.code).toBe("auth");
  expect((await setUp("the-wrong-key")).error.code).toBe("auth");
  expect(await setUp("the-right-key")).toMatchObject({ ok: true, checked: true });
});
