import { requestHeaders } from "../system/http.ts";
import { promptText } from "./protocols/command.ts";
import { prepareRequest } from "./stream.ts";
import type { ChatRequest, Provider } from "./types.ts";
import { addressed } from "./wire/transport.ts";

interface Preview {
  fields: object;
  text: string;
}

const HIDDEN = "[hidden]";
const SECRET_NAME = /auth|key|token(?!s)|secret|cookie|passw|credential|signature|session|jwt/i;
/** A gateway may take its key under any name, so only these parameters are shown. */
const PUBLIC_PARAMETERS = ["alt", "api-version"];
const AUTH_SCHEME = /^(?:Bearer|Basic) /i;
/** A shorter key is a placeholder such as `ollama`, which may well be a word of the question. */
const SHORTEST_REAL_KEY = 16;

/** Escapes, in JSON's way, all that a terminal would act on. Removing it would misstate what is sent. */
function escapeControls(text: string): string {
  return text.replace(/(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

function hideInUrl(url: string): string {
  return url
    .replace(/(?<=:\/\/)([^/?#:]*:)?[^/?#]*@/, `$1${HIDDEN}@`)
    .replace(/(?<=[?&])([^=&]*)=[^&]*/g, (pair, name) =>
      PUBLIC_PARAMETERS.includes(name) ? pair : `${name}=${HIDDEN}`,
    );
}

/** Hides the value in `--api-key VALUE`, `--api-key=VALUE` and `API_KEY=VALUE`. */
function hideInArgument(argument: string, previous = ""): string {
  if (/^-[\w-]+$/.test(previous) && SECRET_NAME.test(previous) && !argument.startsWith("-")) return HIDDEN;
  const name = /^[\w-]+(?:=|: )/.exec(argument)?.[0] ?? "";
  if (SECRET_NAME.test(name)) return name + HIDDEN;
  return argument.replace(/\bhttps?:\/\/\S+/g, hideInUrl);
}

function previewCommand(provider: Provider, request: ChatRequest): Preview {
  const command = (provider.command ?? []).map((argument, at, all) => hideInArgument(argument, all[at - 1]));
  const input = promptText(provider, request);
  return { fields: { command, input }, text: escapeControls(`RUN ${JSON.stringify(command)}\n\n${input}`) };
}

async function previewHttp(provider: Provider, request: ChatRequest): Promise<Preview> {
  const sent = addressed(provider, (await prepareRequest(provider, request)).wire);
  const headers: Record<string, string> = {};
  let { url, json = "" } = sent;
  for (const [name, value] of requestHeaders(sent.headers, json)) {
    const isSecret = SECRET_NAME.test(name);
    const scheme = AUTH_SCHEME.exec(value)?.[0] ?? "";
    const secret = value.slice(scheme.length);
    headers[name] = isSecret || scheme ? scheme + HIDDEN : value;
    if (!isSecret || secret.length < SHORTEST_REAL_KEY) continue;
    url = url.replaceAll(secret, HIDDEN);
    json = json.replaceAll(JSON.stringify(secret).slice(1, -1), HIDDEN);
  }
  const fields = { method: "POST", url: hideInUrl(url), headers, body: JSON.parse(json) as unknown };
  const lines = [
    `${fields.method} ${fields.url}`,
    ...Object.entries(headers).map(([name, value]) => `${name}: ${value}`),
    "",
    JSON.stringify(fields.body, null, 2),
  ];
  return { fields, text: escapeControls(`${lines.join("\n")}\n`) };
}

/** What `streamAnswer` would send, and where, with the secrets hidden. `text` is safe to print. */
export async function previewRequest(provider: Provider, request: ChatRequest): Promise<Preview> {
  return provider.api === "command" ? previewCommand(provider, request) : previewHttp(provider, request);
}
