/** GitHub asks for this when it names no time, and may ban a client that comes back sooner. */
const DEFAULT_SECONDS = 60;

/** How long GitHub wants to be left alone, or undefined when the reply is not about a rate limit. */
export function rateLimitSeconds(status: number, headers: Headers, body: Buffer): number | undefined {
  if (status !== 403 && status !== 429) return undefined;
  const after = Number(headers.get("retry-after"));
  if (after > 0) return Math.ceil(after);
  const isSpent = headers.get("x-ratelimit-remaining") === "0";
  const untilReset = Math.ceil(Number(headers.get("x-ratelimit-reset")) - Date.now() / 1000);
  if (isSpent && untilReset > 0) return untilReset;
  // A secondary limit may differ from a refusal only in its words.
  const isLimited = status === 429 || isSpent || headers.has("retry-after") || /rate limit/i.test(body.toString());
  return isLimited ? DEFAULT_SECONDS : undefined;
}
