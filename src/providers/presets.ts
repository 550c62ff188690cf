import type { Api } from "../config/types.ts";
import { azureBaseUrl } from "./clouds.ts";
import { ollamaUrl } from "./ollama-host.ts";
import type { Quirks } from "./types.ts";

export interface Preset {
  api: Api;
  baseUrl?: string;
  /** A variable that replaces `baseUrl`, and how its value becomes a base URL when it is not one already. */
  urlVariable?: { name: string; toBaseUrl?(value: string): string };
  /** Tried in order. */
  keyVariables: readonly string[];
  /** A server on the user's own machine, which needs a key only when it was started with one. */
  local?: boolean;
  /** Replaces the protocol's usual header for the key. */
  keyHeader?: string;
  /** A small, fast model. Without one, the first chat model that the server lists is used. */
  model?: string;
  quirks?: Partial<Quirks>;
}

/** Groq's variable holds only the origin. Source: groq/groq-typescript, src/client.ts. */
function groqBaseUrl(origin: string): string {
  return `${origin.replace(/\/+$/, "").replace(/\/openai(\/v1)?$/, "")}/openai/v1`;
}

/** Source: openai/openai-node, `max_tokens` in src/resources/chat/completions/completions.ts. */
const OPENAI_QUIRKS: Partial<Quirks> = { capField: "max_completion_tokens", hasResponsesOnlyModels: true };

/** In the order in which a key in the environment selects them. */
export const PRESETS: ReadonlyMap<string, Preset> = new Map(
  Object.entries<Preset>({
    openai: {
      api: "openai-chat",
      baseUrl: "https://api.openai.com/v1",
      urlVariable: { name: "OPENAI_BASE_URL" },
      keyVariables: ["OPENAI_API_KEY", "AI_API_KEY"],
      model: "gpt-6-luna",
      quirks: OPENAI_QUIRKS,
    },
    anthropic: {
      api: "anthropic",
      baseUrl: "https://api.anthropic.com",
      urlVariable: { name: "ANTHROPIC_BASE_URL" },
      keyVariables: ["ANTHROPIC_API_KEY", "ANTHROPIC_AUTH_TOKEN"],
      model: "claude-haiku-5-5",
    },
    gemini: {
      api: "gemini",
      baseUrl: "https://generativelanguage.googleapis.com",
      urlVariable: { name: "GOOGLE_GEMINI_BASE_URL" },
      // In this order. Source: googleapis/js-genai, src/node/node_client.ts.
      keyVariables: ["GOOGLE_API_KEY", "GEMINI_API_KEY"],
      model: "gemini-3.5-flash-lite",
    },
    ollama: {
      api: "ollama",
      baseUrl: "http://127.0.0.1:11434",
      urlVariable: { name: "OLLAMA_HOST", toBaseUrl: ollamaUrl },
      keyVariables: ["OLLAMA_API_KEY"],
      local: true,
    },
    azure: {
      api: "openai-chat",
      urlVariable: { name: "AZURE_OPENAI_ENDPOINT", toBaseUrl: azureBaseUrl },
      keyVariables: ["AZURE_OPENAI_API_KEY"],
      // Source: openai/openai-node, src/azure.ts.
      keyHeader: "api-key",
      model: "gpt-6-luna",
      quirks: OPENAI_QUIRKS,
    },
    openrouter: {
      api: "openai-chat",
      baseUrl: "https://openrouter.ai/api/v1",
      urlVariable: { name: "OPENROUTER_BASE_URL" },
      keyVariables: ["OPENROUTER_API_KEY"],
      model: "openai/gpt-5.6-luna",
      // It sends usage unasked. Source: https://openrouter.ai/docs/use-cases/usage-accounting
      quirks: { asksForUsage: false },
    },
    groq: {
      api: "openai-chat",
      baseUrl: "https://api.groq.com/openai/v1",
      urlVariable: { name: "GROQ_BASE_URL", toBaseUrl: groqBaseUrl },
      keyVariables: ["GROQ_API_KEY"],
      model: "openai/gpt-oss-20b",
      quirks: {
        // Source: https://console.groq.com/docs/structured-outputs
        jsonObjectModels: /^(?!.*(?:gpt-oss|qwen3\.8))/,
        sendsJsonWhole: true,
        // Source: groq/groq-typescript, `reasoning_effort` in src/resources/chat/completions.ts.
        efforts: [
          [/qwen3(?:-|\.[0-7]\b)/, ["none", "default"]],
          [/qwen3\.8/, ["none", "low", "medium", "high"]],
          [/llama-[34]/, []],
          [/./, ["low", "medium", "high"]],
        ],
      },
    },
    deepseek: {
      api: "openai-chat",
      baseUrl: "https://api.deepseek.com",
      keyVariables: ["DEEPSEEK_API_KEY"],
      model: "deepseek-flash",
      // Source: https://api-docs.deepseek.com/guides/thinking_mode and /guides/json_mode.
      quirks: { hasThinkingSwitch: true, jsonObjectModels: /./ },
    },
    mistral: {
      api: "openai-chat",
      baseUrl: "https://api.mistral.ai/v1",
      keyVariables: ["MISTRAL_API_KEY"],
      model: "mistral-small-latest",
      // Source: mistralai/client-ts, src/models/components/chatcompletionstreamrequest.ts, which has no
      // `stream_options`, and https://docs.mistral.ai/capabilities/reasoning for the efforts.
      quirks: { asksForUsage: false, efforts: [[/./, ["none", "high"]]] },
    },
    xai: {
      api: "openai-chat",
      baseUrl: "https://api.x.ai/v1",
      keyVariables: ["XAI_API_KEY"],
      // The model's own name, and not an alias. Source: xai-org/xai-sdk-python, src/xai_sdk/types/model.py.
      model: "grok-4.20-0309-non-reasoning",
      quirks: {
        // Source: @ai-sdk/xai, docs/01-xai.mdx.
        efforts: [
          [/non-reasoning/, []],
          [/^grok-4\.3\b/, ["none", "low", "medium", "high"]],
          [/^grok-(?:3|4\.5|4\.20)\b/, ["low", "medium", "high"]],
          [/./, ["low", "medium", "high", "xhigh"]],
        ],
      },
    },
    lmstudio: { api: "openai-chat", baseUrl: "http://localhost:1234/v1", keyVariables: ["LM_API_TOKEN"], local: true },
    // Older builds listen on 8080. Source: ggml-org/llama.cpp, tools/server/README.md.
    llamacpp: { api: "openai-chat", baseUrl: "http://127.0.0.1:9931/v1", keyVariables: ["LLAMA_API_KEY"], local: true },
    vllm: { api: "openai-chat", baseUrl: "http://localhost:8000/v1", keyVariables: ["VLLM_API_KEY"], local: true },
  }),
);
