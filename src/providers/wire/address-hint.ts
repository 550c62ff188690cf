import type { Provider } from "../types.ts";

/** The end of a route, which yo adds itself. */
const ROUTE = /\/(?:chat\/completions|completions|responses|models)$/;
const OWN_PREFIX = /(?:\/v1(?:beta)?(?:\/messages)?|\/api(?:\/chat|\/generate)?)$/;

/** The likely fault in an address at which no route was found. The address itself may hold a secret. */
export function addressHint({ name, api, baseUrl }: Provider): string | undefined {
  const path = URL.parse(baseUrl)?.pathname.replace(/\/+$/, "");
  if (path === undefined) return undefined;
  const setting = name === "ollama" ? "OLLAMA_HOST or base_url of ollama" : `base_url of ${name}`;
  const isOpenAi = api.startsWith("openai");
  const extra = (isOpenAi ? (ROUTE.exec(path) ?? /(?<=\/v1)\/v1$/.exec(path)) : OWN_PREFIX.exec(path))?.[0];
  // Gateways do serve Anthropic's and Gemini's routes under /api.
  if (extra && (extra !== "/api" || api === "ollama")) {
    return `Remove ${extra} from the end of ${setting}: yo adds the route of the ${api} API itself.`;
  }
  if (isOpenAi && !/\/v\d/.test(path))
    return `Add /v1 to the end of ${setting}: most servers have the ${api} API there.`;
  return undefined;
}
