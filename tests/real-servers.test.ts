import { expect } from "vitest";
import { sharedServer, startLlamaServer, startOllama, testLlamaServer, testOllama } from "./support/real-servers.ts";
import { sandbox } from "./support/yo.ts";

const llamaServer = sharedServer(startLlamaServer);

testOllama("a running Ollama answers with no setup", async () => {
  const ollama = await startOllama();
  await ollama.create("tiny");
  const { json } = await sandbox({ env: { OLLAMA_HOST: ollama.url } }).json(["hello there"]);
  expect(json).toMatchObject({ provider: "ollama", finish: "stop" });
});

testLlamaServer("llama-server answers", async () => {
  const { url } = await llamaServer();
  const { json } = await sandbox({ config: `[providers.llamacpp]\nbase_url = "${url}/v1"` }).json([
    "-p",
    "llamacpp",
    "-m",
    "tiny",
    "hello there",
  ]);
  expect(json).toMatchObject({ provider: "llamacpp", finish: "stop" });
});
