import type { Api } from "../config/types.ts";
import type { Finish, Message, Part, Usage } from "../message.ts";
import type { Env } from "../system/host.ts";
import type { JsonRecord } from "../system/json.ts";

/** The efforts that models take, lowest first. The first row that matches a model's name counts. */
export type EffortTable = readonly (readonly [models: RegExp, efforts: readonly string[]])[];

/** How a vendor departs from the protocol that it speaks. */
export interface Quirks {
  /** OpenAI's reasoning models reject `max_tokens`, while some compatible servers know nothing else. */
  capField: "max_tokens" | "max_completion_tokens";
  /** Whether to send `stream_options.include_usage`, which Mistral rejects. */
  asksForUsage: boolean;
  /** Whether some of its models are served only by the Responses API. */
  hasResponsesOnlyModels: boolean;
  /** Whether every model but the old ones goes to the Responses API. */
  prefersResponses?: boolean;
  /** What precedes a Gemini model's name in the path, when it is not `/v1beta/models`. */
  modelsPath?: string;
  /** Whether effort `none` is spelled `thinking.type: "disabled"`, as DeepSeek wants. */
  hasThinkingSwitch?: boolean;
  /** Replaces the table of OpenAI's models. */
  efforts?: EffortTable;
  /** Its models that know only `json_object`, and reject a schema. */
  jsonObjectModels?: RegExp;
  /** Whether it refuses to stream structured output, as Groq does. */
  sendsJsonWhole?: boolean;
  /** Whether it may turn a schema into a grammar, as the servers built on llama.cpp do. */
  compilesGrammar?: boolean;
}

/** A provider that is ready to call. */
export interface Provider {
  name: string;
  api: Api;
  /** No trailing slash. Empty for a `command` provider. */
  baseUrl: string;
  /** The user's own headers and the one that carries the key. */
  headers: Record<string, string>;
  /** Where the key came from, such as `OPENAI_API_KEY`, for messages. Absent when there is no key. */
  keySource?: string;
  command?: string[];
  /** The user's own fields for every request's body. */
  extraBody?: JsonRecord;
  quirks: Quirks;
}

/** A tool as the model sees it. */
export interface ToolDefinition {
  /** At most 64 letters, digits, `_` and `-`. */
  name: string;
  description: string;
  /** A JSON Schema for an object. */
  inputSchema: JsonRecord;
}

/** What to ask, in no provider's own form. An absent setting is not sent. */
export interface ChatRequest {
  model: string;
  system?: string;
  messages: Message[];
  maxTokens?: number;
  temperature?: number;
  effort?: string;
  /** A JSON Schema that the answer must fit. */
  schema?: JsonRecord;
  /** Ask for readable reasoning from the APIs that send it only on request. */
  wantsReasoning?: boolean;
  /** Tokens of context to ask Ollama for. Null leaves it to the server; when absent, it is estimated. */
  contextSize?: number | null;
  tools?: ToolDefinition[];
  /** Keeps the tools in the request, where signatures may depend on them, but asks for an answer and not a call. */
  forbidsCalls?: boolean;
}

/** The ways in which a provider can end an answer. */
export type Stop = Extract<Finish, "stop" | "length">;

/** What ended an answer whose finish is `length`. */
export interface Cut {
  /** Follows "cut by". */
  by: string;
  hint: string;
}

/** What every provider yields. A stream ends with one `done`, or throws a `YoError`. */
export type StreamEvent =
  | { type: "text"; text: string }
  | { type: "reasoning"; text: string }
  | { type: "notice"; text: string }
  | { type: "warning"; text: string }
  /** `parts` is the whole message, to be sent back with the results. It is there only when the model called tools. */
  | { type: "done"; finish: Stop; usage: Usage | null; cut?: Cut; parts?: Part[] };

export interface Key {
  value: string;
  /** The variable or setting that it came from. */
  source: string;
}

export interface CallOptions {
  env: Env;
  signal: AbortSignal;
  /** Seconds of silence before giving up. */
  timeout: number;
  retries: number;
  /** Takes a line for `-v`, which must hold no key. */
  trace(line: string): void;
  /** Tells the user why yo waits. Without it, yo does not wait for a server that is loading its model. */
  notice?(text: string): void;
  /** Told each key that is fetched, so that no message can show it. */
  hide(secret: string): void;
  /** The first of these variables that `./.env` sets. The file never becomes part of `env`. */
  localKey?(variables: readonly string[]): Promise<Key | undefined>;
  /** Frees the terminal while a program that may prompt on it runs. */
  withTerminal?<T>(work: () => Promise<T>): Promise<T>;
}
