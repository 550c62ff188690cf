import { expect, test } from "vitest";
import { describeFailure } from "./failures.ts";
import { retryDelay } from "./retry.ts";

const NOW = Date.UTC(2030, 0, 1);
const provider = { name: "acme", api: "ollama", keySource: "ACME_KEY" };
const failure = (status, error, headers = {}) =>
  describeFailure(
    provider,
    { status, body: JSON.stringify({ error }), headers: new Headers(headers), model: "m" },
    NOW,
  );

test.each([
  [401, "Who are you?", "auth", false],
  [400, { details: [{ reason: "API_KEY_INVALID" }] }, "auth", false],
  [
    400,
    { type: "invalid_request_error", message: "You have reached your specified API usage limits." },
    "quota",
    false,
  ],
  [402, "Pay up", "quota", false],
  [429, { type: "insufficient_quota" }, "quota", false],
  [429, { details: { error_code: "enforced_spend_limit_reached" } }, "quota", false],
  [429, { details: [{ violations: [{ quotaId: "RequestsPerDay" }] }] }, "quota", false],
  [429, { message: "Over quota, see billing", status: "RESOURCE_EXHAUSTED" }, "rate_limit", true],
  [429, { message: "Request too large for m", code: "rate_limit_exceeded" }, "context_length", false],
  [400, "The input is over the context length", "context_length", false],
  [400, { type: "too_many_prompt_tokens" }, "context_length", false],
  [400, "The total length of all messages is too long.", "context_length", false],
  [400, "Input tokens exceed the configured limit of 272000", "context_length", false],
  [400, "Please reduce the length of the messages or completion.", "context_length", false],
  [422, "`inputs` tokens + `max_new_tokens` must be <= 4096", "context_length", false],
  [429, "Your input tokens would exceed the limit of 50000 per minute", "rate_limit", true],
  [504, "The request took too long", "provider", true],
  [500, "image input is not supported", "provider", false],
  [404, "model 'm' not found", "model_not_found", false],
  [404, "No such page", "provider", false],
  [408, "Slow", "provider", true],
  [529, "Busy", "provider", true],
  [undefined, { type: "overloaded_error" }, "provider", true],
  [undefined, { code: 400 }, "provider", false],
])("status %s with %j is %s", (status, error, code, isTransient) => {
  expect(failure(status, error)).toMatchObject({ code, isTransient });
});

test("hints name the key's source and the model to pull", () => {
  expect(failure(401, "No").hint).toContain("ACME_KEY");
  expect(failure(404, "model 'm' not found").hint).toContain("ollama pull m");
});

test.each([
  ["openai-chat", "", "Add /v1"],
  ["openai-chat", "/v1/v1", "Remove /v1"],
  ["openai-chat", "/v1/chat/completions?key=1", "Remove /chat/completions"],
  ["anthropic", "/v1", "Remove /v1"],
  ["ollama", "/api", "Remove /api"],
  ["anthropic", "/api", "Check base_url"],
  ["openai-chat", "/api/v4", "Check base_url"],
])("no %s route under %j: %s", (api, path, advice) => {
  const { hint } = describeFailure({ name: "acme", api, baseUrl: `http://box${path}` }, { status: 404, body: "" });
  expect(hint.slice(0, advice.length)).toBe(advice);
});

test("a refused setting may be a default", () => {
  expect(failure(400, "Unsupported parameter: 'temperature'").hint).toContain("yo config unset temperature");
  expect(failure(400, "Invalid reasoning_effort").hint).toContain("yo config unset effort");
});

test("a long message is cut between words", () => {
  expect(failure(500, `${"a ".repeat(495)}sk-${"7".repeat(40)}`).message).toMatch(/ a …$/);
});

test("x-should-retry overrides the status, but not a bad key", () => {
  expect(failure(503, "No", { "x-should-retry": "false" }).isTransient).toBe(false);
  expect(failure(400, "No", { "x-should-retry": "true" }).isTransient).toBe(true);
  expect(failure(401, "No", { "x-should-retry": "true" }).isTransient).toBe(false);
});

test.each([
  [{ "retry-after-ms": "0", "retry-after": "9" }, {}, 0],
  [{ "retry-after": "1.5" }, {}, 1500],
  [{ "retry-after": new Date(NOW + 7000).toUTCString() }, {}, 7000],
  [{}, { details: [{ retryDelay: "12s" }] }, 12000],
  [{ "retry-after": "soon" }, {}, 500],
  [{ "retry-after": "-3" }, {}, 500],
])("%j and %j mean a wait of %i ms", (headers, error, delay) => {
  expect(retryDelay(failure(429, error, headers), 0, 0)).toBe(delay);
});

test("backoff doubles up to a ceiling, less jitter", () => {
  expect([0, 1, 2, 9].map((retries) => retryDelay(failure(500, "No"), retries, 0))).toEqual([500, 1000, 2000, 8000]);
  expect(retryDelay(failure(500, "No"), 1, 1)).toBe(750);
});

test("a very long wait is left to the user", () => {
  expect(() => retryDelay(failure(429, "Later", { "retry-after": "3600" }), 0)).toThrow(
    expect.objectContaining({ code: "rate_limit", hint: expect.stringContaining("3600 s") }),
  );
});
