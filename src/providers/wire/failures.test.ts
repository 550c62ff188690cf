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
  [404, "model 'm' not found", "model_not_found", false],
  [404, "No such page", "provider", false],
  [408, "Slow", "provider", true],
  [529, "Busy", "provider", true],
  [undefined, { type: "overloaded_error" }, "provider", true],
  [undefined, { code: 400 }, "provider", false],
])("status %s with %j is %s", (status, error, code, isPassing) => {
  expect(failure(status, error)).toMatchObject({ code, isPassing });
});

test("hints name the key's source and the model to pull", () => {
  expect(failure(401, "No").hint).toContain("ACME_KEY");
  expect(failure(404, "model 'm' not found").hint).toContain("ollama pull m");
});

test("a long message is cut between words", () => {
  expect(failure(500, `${"a ".repeat(495)}sk-${"7".repeat(40)}`).message).toMatch(/ a …$/);
});

test("x-should-retry overrides the status, but not a bad key", () => {
  expect(failure(503, "No", { "x-should-retry": "false" }).isPassing).toBe(false);
  expect(failure(400, "No", { "x-should-retry": "true" }).isPassing).toBe(true);
  expect(failure(401, "No", { "x-should-retry": "true" }).isPassing).toBe(false);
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
