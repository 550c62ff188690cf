import { describe, expect, test } from "vitest";
import { APIS, DEFAULT_REPLY, gate, MOCK_KEY, mockProvider } from "./support/mock-provider.ts";
import { sandbox } from "./support/yo.ts";

const QUESTION = "name a river";
const AT_ONCE = { "retry-after-ms": "1" };
const WAIT = { timeout: 20_000, interval: 10 };

async function user(api, ...replies) {
  const mock = await mockProvider();
  mock.reply(...replies);
  return { mock, yo: sandbox({ config: mock.config(api) }) };
}

describe.each(APIS)("%s", (api) => {
  test("a stream with no end is a failure that keeps what arrived", async () => {
    const { mock, yo } = await user(api, { text: "The Ni", cut: "close" });
    const { code, json } = await yo.json([QUESTION]);
    expect(code).toBe(1);
    expect(json).toMatchObject({ ok: false, text: "The Ni", error: { code: "broken_stream" } });
    expect(mock.requests).toHaveLength(1);
  });

  test("an error in the stream is quoted, and not retried after text", async () => {
    const { mock, yo } = await user(api, { text: "The Ni", error: "The engine caught fire." });
    const stderr = expect.stringContaining("The engine caught fire.");
    expect(await yo.run([QUESTION])).toMatchObject({ code: 1, stdout: "The Ni\n", stderr });
    expect(mock.requests).toHaveLength(1);
  });

  test("an HTML page with status 200 prints nothing", async () => {
    const body = "<!DOCTYPE html>\n<html><title>Guest Wi-Fi</title><p>Please sign in</p></html>\n";
    const { yo } = await user(api, { body, headers: { "content-type": "text/html" } });
    const stderr = expect.stringMatching(/HTML|web page/i);
    expect(await yo.run([QUESTION])).toMatchObject({ code: 1, stdout: "", stderr });
  });

  test("an unknown model says how to list or pull one", async () => {
    const { mock, yo } = await user(api);
    const { code, json } = await yo.json(["-m", "unheard-of", QUESTION]);
    expect([code, json.error.code]).toEqual([1, "model_not_found"]);
    expect(json.error.message).toContain(mock.requests[0].rejected);
    expect(json.error.hint).toContain(api === "ollama" ? "ollama pull unheard-of" : "yo list");
  });
});

describe.each(APIS.filter((api) => api !== "ollama"))("%s", (api) => {
  test("a bad key is not retried", async () => {
    const mock = await mockProvider();
    const yo = sandbox({ config: mock.config(api).replace(MOCK_KEY, "a-revoked-key") });
    const { code, json } = await yo.json([QUESTION]);
    expect([code, json.error.code]).toEqual([1, "auth"]);
    expect(mock.requests).toHaveLength(1);
  });
});

describe("a reply that goes wrong", () => {
  test("a dropped connection keeps what arrived", async () => {
    const hold = gate();
    const { mock, yo } = await user("openai-chat", { chunks: ["The Ni"], hold, cut: "reset" });
    const { seen, done } = yo.start([QUESTION]);
    await expect.poll(() => seen.stdout, WAIT).toBe("The Ni");
    hold.release();
    expect(await done).toMatchObject({ code: 1, stdout: "The Ni\n" });
    expect(mock.requests).toHaveLength(1);
  });

  test("a stall times out and keeps what arrived", async () => {
    const { yo } = await user("openai-chat", { chunks: ["The Ni", "le"], hold: gate() });
    const { code, json } = await yo.json(["--timeout", "1", QUESTION]);
    expect(code).toBe(1);
    expect(json).toMatchObject({ text: "The Ni", error: { code: "timeout" } });
  });

  test("a server that never answers times out", async () => {
    const mock = await mockProvider({ defaultReply: { holdHeaders: gate() } });
    const { code, json } = await sandbox({ config: `retries = 0\n${mock.config()}` }).json(["--timeout=0.2", QUESTION]);
    expect([code, json.error.code]).toEqual([1, "timeout"]);
  });

  test.each([
    ["no text", { text: "" }, "empty_answer"],
    ["reasoning that spends the cap", { text: "", reasoning: "Hmm.", finish: "length" }, "empty_answer"],
    ["a refusal", { text: "", finish: "refusal" }, "refused"],
  ])("%s is a failure", async (_, reply, errorCode) => {
    const { yo } = await user("anthropic", reply);
    const { code, json } = await yo.json([QUESTION]);
    expect([code, json.error.code]).toEqual([1, errorCode]);
  });

  const choice = (fields) => ({ choices: [{ index: 0, delta: {}, ...fields }] });
  const [begun, stopped] = [choice({ delta: { content: "The Ni" } }), choice({ finish_reason: "stop" })];
  test.each([
    ["a finish reason with no end marker is enough", [stopped], 0],
    ["an error after the finish reason counts", [stopped, { error: { message: "Upstream died." } }], 1],
    ["Groq's own error field counts", [{ ...stopped, x_groq: { error: "over capacity" } }], 1],
    ["Mistral's finish reason error counts", [choice({ finish_reason: "error" })], 1],
  ])("%s", async (_, ending, code) => {
    const body = [begun, ...ending].map((chunk) => `data: ${JSON.stringify(chunk)}\n\n`).join("");
    const { yo } = await user("openai-chat", { body, headers: { "content-type": "text/event-stream" } });
    expect(await yo.run([QUESTION])).toMatchObject({ code, stdout: "The Ni\n" });
  });

  test("a stopped Ollama says how to start it", async () => {
    const mock = await mockProvider();
    mock.close();
    const yo = sandbox({ config: "retries = 0\n", env: { OLLAMA_HOST: mock.url } });
    const stderr = expect.stringContaining("ollama serve");
    expect(await yo.run(["-p", "ollama", "-m", "tiny", QUESTION])).toMatchObject({ code: 1, stdout: "", stderr });
  });
});

describe("retries", () => {
  test.each([408, 429, 500, 503, 529])("status %i is tried again, with a notice", async (status) => {
    const { mock, yo } = await user("openai-chat", { status, headers: AT_ONCE });
    const stderr = expect.stringMatching(/retry|again/i);
    expect(await yo.run([QUESTION])).toMatchObject({ code: 0, stdout: `${DEFAULT_REPLY}\n`, stderr });
    expect(mock.requests).toHaveLength(2);
  });

  test("an overload in the stream is tried again while there is no text", async () => {
    const { yo } = await user("anthropic", { text: "", error: "Overloaded" });
    expect(await yo.run([QUESTION])).toMatchObject({ code: 0, stdout: `${DEFAULT_REPLY}\n` });
  });

  test.each([
    ["", 3],
    ["retries = 0\n", 1],
    ["retries = 4\n", 5],
  ])("with the setting %j, yo gives up after %i tries", async (setting, tries) => {
    const mock = await mockProvider({ defaultReply: { status: 503, message: "Back soon.", headers: AT_ONCE } });
    const { code, json } = await sandbox({ config: setting + mock.config() }).json([QUESTION]);
    expect([code, mock.requests.length]).toEqual([1, tries]);
    expect(json.error.message).toContain("Back soon.");
  });

  const details = [{ "@type": "type.googleapis.com/google.rpc.RetryInfo", retryDelay: "17s" }];
  const perMinute = {
    error: { code: 429, message: "Quota exceeded, check billing.", status: "RESOURCE_EXHAUSTED", details },
  };
  test.each([
    ["openai-chat", { headers: { "retry-after": "17" } }],
    ["gemini", { body: perMinute }],
  ])("%s: the server's own delay is used, and Ctrl-C ends the wait", async (api, reply) => {
    const { mock, yo } = await user(api, { status: 429, ...reply });
    const { child, seen, done } = yo.start([QUESTION]);
    await expect.poll(() => seen.stderr, WAIT).toMatch(/\b17(\.0)? ?s/);
    child.kill("SIGINT");
    expect([(await done).code, mock.requests.length]).toEqual([130, 1]);
  });

  const spent = { error: { message: "No credit is left.", type: "insufficient_quota", code: "insufficient_quota" } };
  test.each([
    ["a spent quota", { status: 429, body: spent }, "quota"],
    ["payment required", { status: 402 }, "quota"],
    ["a bad request", { status: 400 }, "provider"],
    ["a server that forbids it", { status: 500, headers: { "x-should-retry": "false" } }, "provider"],
  ])("%s is not tried again", async (_, reply, errorCode) => {
    const { mock, yo } = await user("openai-chat", reply);
    const { code, json } = await yo.json([QUESTION]);
    expect([code, json.error.code, mock.requests.length]).toEqual([1, errorCode, 1]);
  });
});

describe("the reader", () => {
  const lines = Array.from({ length: 400 }, (_, index) => `${index} ${"flüß ".repeat(200).trim()}\n`);

  test("Ctrl-C ends a stream with 130", async () => {
    const { yo } = await user("openai-chat", { chunks: ["The Ni", "le"], hold: gate() });
    const { child, seen, done } = yo.start([QUESTION]);
    await expect.poll(() => seen.stdout, WAIT).toBe("The Ni");
    child.kill("SIGINT");
    expect(await done).toMatchObject({ code: 130, stdout: expect.stringMatching(/^The Ni\n?$/) });
  });

  test("head ends yo quietly with 0", async () => {
    const { yo } = await user("openai-chat", { chunks: lines });
    const result = await yo.shell(`set -o pipefail; yo ${QUESTION} | head -1`);
    expect(result).toMatchObject({ code: 0, stdout: lines[0], stderr: "" });
  });

  test("a slow one loses no byte", async () => {
    const { yo } = await user("openai-chat", { chunks: lines });
    // The answer is far larger than a pipe's buffer, which fills during the sleep.
    const slowly = `IFS= read -r first; echo "$first"; sleep 0.3; cat`;
    const { code, stdout } = await yo.shell(`set -o pipefail; yo ${QUESTION} | { ${slowly}; }`);
    expect([code, stdout === lines.join("")]).toEqual([0, true]);
  });
});
