import type { Env } from "../system/host.ts";

export interface Message {
  role: "user" | "assistant";
  text: string;
}

/** What to ask, in no provider's own form. An absent setting is not sent. */
export interface ChatRequest {
  model: string;
  system?: string;
  messages: Message[];
  maxTokens?: number;
  temperature?: number;
  effort?: string;
  /** Ask for readable reasoning from the APIs that send it only on request. */
  wantsReasoning?: boolean;
}

export interface Usage {
  input: number;
  /** Includes reasoning tokens. */
  output: number;
}

export type Finish = "stop" | "length";

/** What every provider yields. A stream ends with one `done`, or throws a `YoError`. */
export type StreamEvent =
  | { type: "text"; text: string }
  | { type: "reasoning"; text: string }
  | { type: "notice"; text: string }
  | { type: "done"; finish: Finish; usage: Usage | null };

export interface CallOptions {
  env: Env;
  signal: AbortSignal;
  /** Seconds of silence before giving up. */
  timeout: number;
  retries: number;
  /** Takes a line for `-v`, which must hold no key. */
  trace(line: string): void;
}
