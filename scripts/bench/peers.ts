/** Another command-line assistant. Each is set to use the benchmark's provider and, like yo, to store its exchanges. */
export interface Peer {
  name: string;
  options: string[];
  /** Its config, as a path within the home folder and the file's content. JSON is valid YAML. */
  file: string;
  config(baseUrl: string, model: string): object;
  /** Variables that keep its files in the same place on every system, as paths within the home folder. */
  folders: Record<string, string>;
  runs: number;
  targets?: { first: number; exit: number };
}

export const PEERS: Peer[] = [
  {
    name: "aichat",
    options: [],
    file: "aichat/config.yaml",
    config: (baseUrl, model) => ({
      model: `bench:${model}`,
      save: true,
      clients: [
        { type: "openai-compatible", name: "bench", api_base: baseUrl, api_key: "none", models: [{ name: model }] },
      ],
    }),
    folders: { AICHAT_CONFIG_DIR: "aichat" },
    runs: 100,
    targets: { first: 1.15, exit: 1.5 },
  },
  {
    name: "mods",
    options: ["--quiet"],
    file: "config/mods/mods.yml",
    config: (baseUrl, model) => ({
      "default-api": "bench",
      "default-model": model,
      "no-limit": true,
      apis: { bench: { "base-url": baseUrl, "api-key": "none", models: { [model]: {} } } },
    }),
    folders: { XDG_CONFIG_HOME: "config", XDG_DATA_HOME: "data" },
    runs: 30,
  },
  {
    name: "llm",
    options: ["--model", "bench"],
    file: "llm/extra-openai-models.yaml",
    config: (baseUrl, model) => [{ model_id: "bench", model_name: model, api_base: baseUrl }],
    folders: { LLM_USER_PATH: "llm" },
    runs: 3,
  },
];
