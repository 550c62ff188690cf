import { expect, onTestFinished, test } from "vitest";
import { TextBudget } from "./limits.ts";
import { attachUrl } from "./url.ts";

test("a server that never answers is a timeout, not an interruption", async () => {
  const server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => new Promise(() => {}) });
  onTestFinished(() => void server.stop(true));
  const reading = { host: { env: {} }, reporter: { trace() {} }, budget: new TextBudget() };
  await expect(attachUrl(server.url.href, reading, 0.05)).rejects.toMatchObject({ code: "timeout" });
});
