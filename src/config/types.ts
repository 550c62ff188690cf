export const APIS = ["openai-chat", "openai-responses", "anthropic", "gemini", "ollama", "command"] as const;
export type Api = (typeof APIS)[number];

/** One `[providers.NAME]` table: a new provider, or overrides for the preset of that name. */
export interface ProviderSettings {
  api?: Api;
  base_url?: string;
  api_key?: string;
  api_key_env?: string;
  api_key_cmd?: string;
  api_key_keychain?: string;
  model?: string;
  headers?: Record<string, string>;
  command?: string[];
}

interface Role {
  prompt: string;
}

/** The validated config, with defaults filled in and the Rust program's keys mapped to ours. */
export interface Config {
  provider?: string;
  /** The model for `provider`, and for no other. */
  model?: string;
  instructions?: string;
  history: boolean;
  cache: boolean;
  retries: number;
  /** Seconds of silence before giving up. */
  timeout: number;
  providers: Map<string, ProviderSettings>;
  roles: Map<string, Role>;
}
