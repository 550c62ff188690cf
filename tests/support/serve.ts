import { onTestFinished } from "vitest";

/** A loopback server that stops when the test ends. */
export function loopbackServer(options) {
  const server = Bun.serve({ hostname: "127.0.0.1", port: 0, ...options });
  onTestFinished(() => void server.stop(true));
  return server;
}
