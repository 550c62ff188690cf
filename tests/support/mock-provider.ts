// The mock provider, tied to the life of one test. Outside vitest, import mock-provider-server.ts.
import { onTestFinished } from "vitest";
import { startMockProvider } from "./mock-provider-server.ts";

export { APIS, DEFAULT_REPLY, gate, MOCK_KEY, MOCK_MODEL } from "./mock-provider-server.ts";

export async function mockProvider(options = {}) {
  const mock = await startMockProvider(options);
  onTestFinished(() => mock.close());
  return mock;
}
