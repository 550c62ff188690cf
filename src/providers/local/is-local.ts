import { isLoopback } from "../../system/http.ts";
import type { Provider } from "../types.ts";

/** Whether Ollama or llama-server may be behind a provider. `OPENAI_BASE_URL` often points a hosted preset at one. */
export function mayBeLocalServer({ api, baseUrl, quirks }: Provider): boolean {
  if (api === "gemini" || api === "command") return false;
  return api === "ollama" || Boolean(quirks?.compilesGrammar) || isLoopback(baseUrl);
}
