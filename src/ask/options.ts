/** The options of every command that calls a model, as `commands/options.ts` describes them. */
export interface AskOptions {
  provider?: string;
  model?: string;
  "max-tokens"?: number;
  temperature?: number;
  effort?: string;
  system?: string;
  role?: string;
  file: string[];
  last: boolean;
  "no-pane": boolean;
  continue: boolean;
  conversation?: string;
  schema?: string;
  raw: boolean;
  copy: boolean;
  cache: boolean;
  "dry-run": boolean;
  "env-file"?: string;
  timeout?: number;
  usage: boolean;
  reasoning: boolean;
  "no-history": boolean;
  "no-redact": boolean;
  "no-stdin": boolean;
  "no-manuals": boolean;
}
