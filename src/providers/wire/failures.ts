import { type ErrorCode, YoError } from "../../system/errors.ts";
import { asNumber, asRecord, asRecords, asString, isRecord, type JsonRecord, parseJson } from "../../system/json.ts";
import type { Provider } from "../types.ts";
import { addressHint } from "./address-hint.ts";
import { quote, quoteBody } from "./quote.ts";

/** Faults of local servers, which come with a status that says little or misleads. */
const TROUBLES = {
  loading: {
    words: /^loading model\b|\bmodel is (?:currently |still )?loading/i,
    hint: "The server is loading its model. Ask again when it has.",
  },
  "no vision": {
    words:
      /image input is not supported|(?:not|n't) support (?:image|vision|multimodal)|missing data required for image/i,
    hint: "This model cannot read images. Choose one with vision, or leave the image out. llama-server needs --mmproj.",
  },
  "no thinking": { words: /does not support thinking/, hint: "Leave out --effort, or choose another model with -m." },
  "no chat": {
    words: /does not support (?:chat|generate)\b/,
    hint: "This is not a chat model. See those with `yo list`, then choose one with -m or `yo switch`.",
  },
  "no memory": {
    words: /requires more (?:system |gpu )?memory/i,
    hint: "Free some memory, send less, or choose a smaller model with -m.",
  },
  crashed: {
    words:
      /runner (?:process )?(?:has unexpectedly stopped|has terminated|no longer running)|encountered while running the model/,
    hint: "The model's process crashed or ran out of memory. See the server's log, or choose a smaller model with -m.",
  },
} as const;

type Trouble = keyof typeof TROUBLES;

/** A failure that the provider itself reported. */
export class ProviderFailure extends YoError {
  /** Whether the same request could succeed a little later. */
  isTransient = false;
  /** How long the server asked us to wait. */
  delayMs?: number;
  trouble?: Trouble;
}

export interface FailureReport {
  /** Absent for an error inside a stream. */
  status?: number;
  headers?: Headers;
  /** Parsed JSON, or else the text. */
  body: unknown;
  /** Absent when the request named no model. */
  model?: string;
}

const SPENT = /insufficient_quota|credit_balance|spend_limit|billing_|PerDay/;
/** Anthropic gives these the labels of any bad request. */
const SPENT_WORDS = /credit balance is too low|reached your specified (?:workspace )?API usage limits/i;
const BAD_KEY = /invalid_api_key|authentication_error|API_KEY_INVALID|UNAUTHENTICATED/;
const BAD_KEY_WORDS = /(?:incorrect|invalid) api.key|api key (?:not valid|expired)/i;
const TOO_LONG =
  /context_length|context_size|context_window|request_too_large|too_many_\w*tokens|(?:prompt|input|string)_(?:too_long|above_max)|tokens_limit_reached/;
const TOO_LONG_WORDS =
  /context (?:length|window|size|limit)|request too large|maximum (?:prompt|input|sequence) length|max_model_len/i;
/** These mean the same, unless the error is about one of the other limits. */
const LOOSER_WORDS = [
  /\b(?:prompt|input|messages?|conversation)\b(?: [\w()]+){0,4} too (?:long|large)/i,
  /\b(?:prompt|input) (?:tokens?|length|size)\b.{0,60}\b(?:exceed|longer than)/i,
  /too many (?:input|prompt) tokens|reduce the length of the (?:messages|prompt|input)|`inputs` tokens\b.{0,40}must be/i,
];
const OTHER_LIMIT = /per (?:min|second|hour|day)|rate limit|\bimage\b/i;
const NO_ROUTE = /unexpected endpoint/i;
const NO_MODEL = /model_not_found|invalid_model|DeploymentNotFound/;
const NO_MODEL_WORDS =
  /model\b.{0,200}\b(?:not found|not exist)|(?:invalid|unknown|no such|not a valid) model|supported (?:API )?model names/i;
const BUSY = /overloaded|server_error|api_error|timeout_error|UNAVAILABLE/;

/** The part of a body that describes the error. Gemini's OpenAI route wraps it in an array. */
function errorRecord(body: unknown): JsonRecord {
  const outer = asRecords(body)[0] ?? asRecord(body);
  return isRecord(outer.error) ? outer.error : outer;
}

function wordsOf(body: unknown): string {
  if (typeof body === "string") return quoteBody(body);
  const error = errorRecord(body);
  const said = error.message || error.error || error.detail || body;
  const words = asString(said) ?? JSON.stringify(said);
  const upstream = asString(asRecord(error.metadata).raw);
  return quote(upstream ? `${words}: ${upstream}` : words);
}

/** Every machine-readable name in the error. They decide before its prose, which vendors share between causes. */
function labelsOf(error: JsonRecord): string {
  const details = isRecord(error.details) ? [error.details] : asRecords(error.details);
  const quotas = details.flatMap((detail) => asRecords(detail.violations)).map((violation) => violation.quotaId);
  const reasons = details.map((detail) => detail.reason ?? detail.error_code);
  return [error.type, error.code, error.status, ...reasons, ...quotas].filter(asString).join(" ");
}

function saysTooLong(words: string): boolean {
  return (
    TOO_LONG_WORDS.test(words) || (!OTHER_LIMIT.test(words) && LOOSER_WORDS.some((wording) => wording.test(words)))
  );
}

function classify(status: number | undefined, labels: string, words: string, namesModel: boolean): ErrorCode {
  if (status === 402 || SPENT.test(labels) || SPENT_WORDS.test(words)) return "quota";
  if (status === 401 || BAD_KEY.test(labels) || BAD_KEY_WORDS.test(words)) return "auth";
  if (status === 413 || TOO_LONG.test(labels) || saysTooLong(words)) return "context_length";
  if (status === 429 || /rate_?limit|RESOURCE_EXHAUSTED/i.test(labels)) return "rate_limit";
  const lacksModel = NO_MODEL.test(labels) || NO_MODEL_WORDS.test(words) || (status === 404 && /model/i.test(words));
  if (namesModel && lacksModel) return "model_not_found";
  if (/content_filter|content_policy/.test(labels)) return "refused";
  return status === 403 ? "auth" : "provider";
}

function hintFor(code: ErrorCode, provider: Provider, { status, model }: FailureReport, isTransient: boolean): string {
  const { name, keySource } = provider;
  switch (code) {
    case "auth":
      return keySource
        ? `Check the key from ${keySource}, and what it is allowed to use. \`yo setup\` takes a new one.`
        : `No key was sent. Run \`yo setup\`, or name the variable that holds one: yo config set providers.${name}.api_key_env NAME`;
    case "quota":
      return `Check your plan and credit with ${name}, or use another provider with -p.`;
    case "rate_limit":
      return "Wait a little and ask again, or use another model with -m.";
    case "context_length":
      return "Send less text, or choose a model that takes more with -m.";
    case "refused":
      return "Rephrase the question, or try another model with -m.";
    case "model_not_found":
      return provider.api === "ollama"
        ? `Download it with \`ollama pull ${model}\`, or see the models you have with \`yo list\`.`
        : "See the models with `yo list`, then choose one with -m or `yo switch`.";
  }
  if (status === 407) return "Put the proxy's user and password in HTTPS_PROXY, as in http://user:password@host:port.";
  if (status === 404 || status === 405) {
    const general = `Check base_url and api of ${name}, and the model with \`yo list\`.`;
    return [addressHint(provider), general].filter(Boolean).join("\n");
  }
  if (isTransient || !status) return "Ask again in a moment, or use another provider with -p.";
  return "Check the model and the options that you gave; -v shows where the request went.";
}

/** The setting may be a default from the config, which the command line does not show. */
function settingHint(status: number | undefined, words: string): string | undefined {
  if (status !== 400 && status !== 422) return undefined;
  const name = /temperature/i.test(words) ? "temperature" : /effort|reasoning|thinking/i.test(words) && "effort";
  if (!name) return undefined;
  return `This model takes no such ${name}. Leave out --${name}, and remove any default: yo config unset ${name}`;
}

function serverDelay(headers: Headers | undefined, error: JsonRecord, now: number): number | undefined {
  const amount = (text: string | null | undefined): number => (text?.trim() ? Number(text) : Number.NaN);
  const after = headers?.get("retry-after") ?? "";
  const gemini = asString(asRecords(error.details).find((detail) => detail.retryDelay)?.retryDelay);
  const candidates = [
    amount(headers?.get("retry-after-ms")),
    amount(after) * 1000,
    /[a-z]/i.test(after) ? Math.max(0, Date.parse(after) - now) : Number.NaN,
    amount(gemini?.replace(/s$/, "")) * 1000,
  ];
  return candidates.find((delay) => Number.isFinite(delay) && delay >= 0);
}

function mayBeTransient(code: ErrorCode, status: number | undefined, labels: string, headers?: Headers): boolean {
  if (code !== "provider" && code !== "rate_limit") return false;
  const advice = headers?.get("x-should-retry");
  if (advice === "true" || advice === "false") return advice === "true";
  if (code === "rate_limit") return true;
  return status === undefined ? BUSY.test(labels) : status === 408 || status === 409 || status >= 500;
}

function troubleIn(words: string): Trouble | undefined {
  return (Object.keys(TROUBLES) as Trouble[]).find((name) => TROUBLES[name].words.test(words));
}

export function describeFailure(provider: Provider, report: FailureReport, now: number = Date.now()): ProviderFailure {
  const body = typeof report.body === "string" ? (parseJson(report.body) ?? report.body) : report.body;
  const error = errorRecord(body);
  const words = wordsOf(body);
  const labels = labelsOf(error);
  const status = report.status ?? asNumber(error.status_code) ?? asNumber(error.code);
  const code = classify(status, labels, words, report.model !== undefined);
  const trouble = code === "provider" ? troubleIn(words) : undefined;
  const isTransient = (!trouble || trouble === "crashed") && mayBeTransient(code, status, labels, report.headers);
  const what = report.status ? `answered HTTP ${report.status}` : "reported an error";
  const message = `${provider.name} ${what}${words ? `: ${words}` : "."}`;
  // LM Studio answers an unknown route with HTTP 200.
  const meant = NO_ROUTE.test(words) ? { ...report, status: 404 } : report;
  const special = trouble ? TROUBLES[trouble].hint : code === "provider" && settingHint(status, words);
  const hint = special || hintFor(code, provider, meant, isTransient);
  const failure = new ProviderFailure(code, message, hint);
  failure.trouble = trouble;
  failure.isTransient = isTransient;
  failure.delayMs = serverDelay(report.headers, error, now);
  return failure;
}
