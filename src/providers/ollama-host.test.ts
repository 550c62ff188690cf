import { expect, test } from "vitest";
import { ollamaUrl } from "./ollama-host.ts";

test.each([
  ["box", "http://box:11434"],
  ["box:1234", "http://box:1234"],
  [":1234", "http://127.0.0.1:1234"],
  ["0.0.0.0", "http://127.0.0.1:11434"],
  ["::", "http://[::1]:11434"],
  ["[::]:99", "http://[::1]:99"],
  ["fd00::2", "http://[fd00::2]:11434"],
  ["[fd00::2]", "http://[fd00::2]:11434"],
  ["http://box", "http://box"],
  ["https://box:8443/llm", "https://box:8443/llm"],
  ["box/llm", "http://box:11434/llm"],
  [' "box" ', "http://box:11434"],
  ["ollama.com", "https://ollama.com"],
])("OLLAMA_HOST=%s", (value, url) => {
  expect(ollamaUrl(value)).toBe(url);
});
