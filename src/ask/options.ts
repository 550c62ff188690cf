import type { Context, ContextFlags } from "../context.ts";
import type { Wanted } from "../providers/select.ts";
import type { ChatRequest } from "../providers/types.ts";
import { YoError } from "../system/errors.ts";
import type { Schema } from "./schema.ts";
import { chosenPrompt } from "./system-prompt.ts";

/** The flags of every command that calls a model, as typed. Only `resolveOptions` reads them. */
export interface ModelFlags extends ContextFlags {
  provider?: string;
  model?: string;
  "max-tokens"?: number;
  temperature?: number;
  effort?: string;
  system?: string;
  role?: string;
  /** Of `yo translate`. */
  to?: string;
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
  usage: boolean;
  reasoning: boolean;
  "no-history": boolean;
  "no-redact": boolean;
  "no-stdin": boolean;
  "no-manuals": boolean;
  tools: boolean;
  "no-tools": boolean;
  "max-steps"?: number;
}

/** What the flags and the config together ask for. */
export interface AskOptions {
  wanted: Wanted;
  /** As typed. The defaults depend on the provider, which a chat can change. */
  tuning: Pick<ChatRequest, "maxTokens" | "temperature" | "effort">;
  role?: string;
  /** What `-s` and the role put in place of the default system prompt. */
  system?: string;
  schema?: Schema;
  /** The conversation to continue: the latest, unless `ref` gives an id or a name. */
  resume?: { ref?: string };
  files: string[];
  readsStdin: boolean;
  readsPane: boolean;
  attachesLastCommand: boolean;
  usesManuals: boolean;
  /** A model that cannot call tools is an error when they are required, and otherwise answers without them. */
  tools?: "required" | "wanted";
  /** How many requests may call tools. */
  maxSteps: number;
  masksSecrets: boolean;
  usesCache: boolean;
  keepsHistory: boolean;
  isDryRun: boolean;
  isRaw: boolean;
  copies: boolean;
  showsUsage: boolean;
  showsReasoning: boolean;
}

const DEFAULT_MAX_STEPS = 10;

function toolsWish(flags: ModelFlags, { host, config }: Context): AskOptions["tools"] {
  // It beats --tools, which may come from an alias.
  if (flags["no-tools"]) return undefined;
  if (flags.tools) return "required";
  return config.tools && host.stdout.isTerminal ? "wanted" : undefined;
}

function conversationToResume(flags: ModelFlags): AskOptions["resume"] {
  const ref = flags.conversation?.trim();
  if (ref === undefined) return flags.continue ? {} : undefined;
  if (flags.continue) {
    const hint = "Give -c for the latest conversation, or -C for another.";
    throw new YoError("usage", "-c and -C do not go together.", hint);
  }
  if (ref === "") throw new YoError("usage", "The conversation's name is empty.", "Give one, such as: -C work");
  return { ref };
}

/** Checks the role and the schema too, so that a fault in them shows before yo waits for input. */
export async function resolveOptions(flags: ModelFlags, context: Context): Promise<AskOptions> {
  const { config } = context;
  return {
    wanted: { provider: flags.provider, model: flags.model },
    tuning: { maxTokens: flags["max-tokens"], temperature: flags.temperature, effort: flags.effort },
    role: flags.role,
    system: chosenPrompt(flags, context),
    resume: conversationToResume(flags),
    schema: flags.schema === undefined ? undefined : await (await import("./schema.ts")).loadSchema(flags.schema),
    files: flags.file,
    readsStdin: !flags["no-stdin"],
    readsPane: !flags["no-pane"],
    attachesLastCommand: flags.last,
    usesManuals: !flags["no-manuals"],
    tools: toolsWish(flags, context),
    maxSteps: flags["max-steps"] ?? DEFAULT_MAX_STEPS,
    masksSecrets: !flags["no-redact"],
    usesCache: flags.cache || config.cache,
    keepsHistory: config.history && !flags["no-history"] && !flags["dry-run"],
    isDryRun: flags["dry-run"],
    isRaw: flags.raw,
    copies: flags.copy,
    showsUsage: flags.usage,
    showsReasoning: flags.reasoning,
  };
}
